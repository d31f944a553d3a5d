import { commonScope, covers, narrowestFirst, type Scope, sameScope } from '../scope.ts';
import { refusalsFollowLoad } from './crowding.ts';
import { backgroundOf, CONVINCING, type Weights, weightsFor } from './evidence.ts';
import { SAME_TIME_S } from './pause.ts';
import { capacityShownIn } from './slots.ts';
import type { Trial } from './trial.ts';

// Each function here takes `trials` newest first, beginning with the failure that is being looked into.

/** Trouble that is beyond chance, and where it lies. */
export interface Finding {
  readonly scope: Scope;
  /** The failures that show it, newest first. */
  readonly failures: readonly Trial[];
}

type Weighed = Finding & { readonly score: number };

/** Older failures are no evidence of what happens now. */
const FRESH_S = 30;
/** The scopes to consider are those that a failure shares with this many before it. */
const MOST_KIN = 12;
/** One user's trouble is their own. Quotas are often by user, so it takes more users to show that one is not. */
const LEAST_USERS = { throttled: 4, other: 2 };
/** By how much one scope must explain the failures better than a narrower one, or than the one that is held already. */
const MARGIN = CONVINCING / 2;
/** Beside a known limit, two refusals within this time are enough to show that the limit is wider. */
const OVERFLOW_S = 5;

/** Whether two failures could have one cause. Two limits give themselves away by when they say to come back. */
function areAlike(one: Trial, other: Trial): boolean {
  const gapS = one.retryAfterS - other.retryAfterS;
  const endGapS = gapS + one.endedAtS - other.endedAtS;
  return one.kind === other.kind && Math.min(Math.abs(gapS), Math.abs(endGapS)) <= SAME_TIME_S;
}

/** Whether these failures, all of one kind, befell enough users to be everyone's trouble. */
export function spansUsers(failures: readonly Trial[]): boolean {
  const users = new Set(failures.map((trial) => trial.scope!.who)).size;
  return users >= LEAST_USERS[failures[0]?.kind === 'throttled' ? 'throttled' : 'other'];
}

function findingOf(failures: readonly Trial[]): Finding {
  return { scope: failures.map((trial) => trial.scope!).reduce(commonScope), failures };
}

/** Sums the evidence in one scope, backwards, and keeps the stretch that says most. An `unbroken` one has only failures. */
function weigh(scope: Scope, trials: readonly Trial[], weights: Weights, unbroken: boolean): Weighed {
  const newest = trials[0]!;
  const failures: Trial[] = [];
  let best = { score: 0, count: 0 };
  let sum = 0;
  for (const trial of trials) {
    if (sum < -CONVINCING || trial.endedAtS < newest.endedAtS - FRESH_S) break;
    // A success whose scope was never worked out speaks for every scope.
    if (trial.scope && !covers(scope, trial.scope)) continue;
    if (trial.isAccepted) {
      if (unbroken) break;
      sum += weights.other;
    } else if (areAlike(newest, trial)) {
      failures.push(trial);
      sum += weights.failed;
    }
    if (sum > best.score) best = { score: sum, count: failures.length };
  }
  return { scope, score: best.score, failures: failures.slice(0, best.count) };
}

/** The scopes that the newest failure shares with earlier ones like it: with each, and with all so far. */
function suspectsAmong(trials: readonly Trial[]): Scope[] {
  const newest = trials[0]!;
  const suspects: Scope[] = [];
  let ofAll = newest.scope!;
  for (const kin of trials.filter((trial) => areAlike(newest, trial)).slice(0, MOST_KIN)) {
    ofAll = commonScope(ofAll, kin.scope!);
    for (const scope of [commonScope(newest.scope!, kin.scope!), ofAll]) {
      if (!suspects.some((known) => sameScope(known, scope))) suspects.push(scope);
    }
  }
  return suspects.sort(narrowestFirst);
}

/** Failures that have a hold of their own say no more about their neighbours than one failure does. */
function withoutExplained(trials: readonly Trial[], holds: readonly Scope[]): readonly Trial[] {
  const failures = trials.filter((trial) => trial.kind === trials[0]!.kind);
  const explained = new Set(holds.flatMap((scope) => failures.filter((trial) => trial.isIn(scope)).slice(1)));
  return trials.filter((trial) => !explained.has(trial));
}

/**
 * Of the scopes in which the failures are beyond chance, finds the one that explains them best. `held` is the scope of
 * the hold that covers the newest failure already, and `heldElsewhere` those of its kind that do not.
 */
export function findTrouble(
  all: readonly Trial[],
  inFlight: number,
  held: Scope | undefined,
  heldElsewhere: readonly Scope[],
  isCleared: (scope: Scope) => boolean,
): Finding | undefined {
  const { noise, needed } = backgroundOf(all, inFlight);
  const weights = weightsFor(noise);
  const trials = withoutExplained(all, heldElsewhere);
  let best: Weighed | undefined;
  for (const scope of held ? [held, ...suspectsAmong(trials)] : suspectsAmong(trials)) {
    if (isCleared(scope)) continue;
    // A part of a hold gets its own only when nothing at all gets through there.
    const isPart = !!held && !covers(scope, held);
    const weighed = weigh(scope, trials, weights, isPart);
    if (scope.who === undefined && !spansUsers(weighed.failures)) continue;
    if (isPart && scope.who === held.who && weighed.score < 2 * CONVINCING) continue;
    if (!best || weighed.score > best.score + MARGIN) best = weighed;
  }
  return best && best.score >= needed ? best : undefined;
}

/** Refusals that are too few to stand out from flakiness give themselves away by coming when the server has least room. */
export function findFullServer(trials: readonly Trial[]): Finding | undefined {
  const { kind } = trials[0]!;
  if (kind !== 'unavailable') return undefined;
  const oldestFirst = [...trials].reverse();
  if (!capacityShownIn(oldestFirst, kind) && !refusalsFollowLoad(oldestFirst, kind)) return undefined;
  return findingOf(trials.filter((trial) => trial.kind === kind).slice(0, MOST_KIN));
}

/** Calls outside a `paced` scope that draw on the same limit take its room, and are refused only now and then. */
export function findOverflow(trials: readonly Trial[], paced: readonly Scope[]): Finding | undefined {
  const newest = trials[0]!;
  const isOutside = (trial: Trial): boolean =>
    trial.scope!.who === newest.scope!.who && !paced.some((scope) => trial.isIn(scope));
  const failures = trials.filter(
    (trial) => areAlike(newest, trial) && trial.endedAtS > newest.endedAtS - OVERFLOW_S && isOutside(trial),
  );
  return paced.length && failures.length > 1 ? findingOf(failures) : undefined;
}
