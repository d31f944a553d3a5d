import { commonScope, covers, narrowestFirst, type Scope, sameScope } from '../scope.ts';
import { CONVINCING, type Weights, weightsFor } from './evidence.ts';
import type { Trial } from './history.ts';

/** Trouble that is beyond chance, and where it lies. */
export interface Finding {
  readonly scope: Scope;
  /** The failures that show it, newest first. */
  readonly failures: readonly Trial[];
  /** The share of attempts that seem to fail by chance. */
  readonly noise: number;
  readonly score: number;
}

/** Older failures are no evidence of what happens now. */
const FRESH_S = 30;
/** The scopes to consider are those that a failure shares with this many before it. */
const MOST_KIN = 12;
/** One user's trouble is their own. Quotas are often by user, so it takes more users to show that one is not. */
const LEAST_USERS = { throttled: 4, other: 2 };
/** By how much another scope must explain the failures better than the one that is held already. */
const MARGIN = CONVINCING / 2;

/** The newest attempts may be the trouble itself, so noise is measured on those before them. */
const SUSPECT_ATTEMPTS = 16;
/** What is assumed of a server until it has shown how often it fails, and the bounds of what is believed. */
const NOISE = { least: 0.02, assumed: 0.25, most: 0.36 };
const THROTTLING_NOISE = { least: 0.04, assumed: 0.06, most: 0.1 };
const ASSUMED_ATTEMPTS = 4;

/** Whether two failures could have one cause. Two limits give themselves away by when they say to come back. */
function areAlike(one: Trial, other: Trial): boolean {
  const gapS = one.retryAfterS - other.retryAfterS;
  return one.kind === other.kind && Math.min(Math.abs(gapS), Math.abs(gapS + one.endedAtS - other.endedAtS)) <= 1.5;
}

/** How often this kind of failure comes by chance. A run counts once: chance seldom makes runs, and trouble does. */
function noiseAmong(trials: readonly Trial[]): number {
  const { kind } = trials[0]!;
  const { least, assumed, most } = kind === 'throttled' ? THROTTLING_NOISE : NOISE;
  let runs = assumed * ASSUMED_ATTEMPTS;
  let others = ASSUMED_ATTEMPTS;
  for (let at = 1; at < trials.length; at++) {
    if (trials[at]!.kind === kind) continue;
    const beginsRun = trials[at - 1]!.kind === kind;
    if (beginsRun && at < SUSPECT_ATTEMPTS) continue;
    others++;
    if (beginsRun) runs++;
  }
  return Math.min(Math.max((runs + Math.sqrt(runs) - 1) / others, least), most);
}

/** Sums the evidence in one scope, backwards from the newest failure, and keeps the stretch that says most. */
function weigh(
  scope: Scope,
  trials: readonly Trial[],
  weights: Weights,
  explained: ReadonlySet<Trial>,
  unbroken: boolean,
): Pick<Finding, 'score' | 'failures'> {
  const newest = trials[0]!;
  const failures: Trial[] = [];
  let best = { score: 0, count: 0 };
  let sum = 0;
  for (const trial of trials) {
    if (sum < -CONVINCING || trial.endedAtS < newest.endedAtS - FRESH_S) break;
    // What has been forgotten, or was never looked at, is taken to speak for the server.
    if (trial !== newest) sum += weights.other * trial.forgottenSuccesses;
    if (trial.scope && !covers(scope, trial.scope)) continue;
    if (explained.has(trial)) continue;
    if (areAlike(newest, trial)) {
      failures.push(trial);
      sum += weights.failed;
    } else if (!trial.kind || trial.kind === 'served') {
      if (unbroken) break;
      sum += weights.other;
    }
    if (sum > best.score) best = { score: sum, count: failures.length };
  }
  return { score: best.score, failures: failures.slice(0, best.count) };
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

/** Whether these failures, all of one kind, befell enough users to be everyone's trouble. */
export function spansUsers(failures: readonly Trial[]): boolean {
  const users = new Set(failures.map((trial) => trial.scope!.who)).size;
  return users >= (failures[0]?.kind === 'throttled' ? LEAST_USERS.throttled : LEAST_USERS.other);
}

/** Failures that have a hold of their own say no more about their neighbours than one failure does. */
function explainedBy(holds: readonly Scope[], trials: readonly Trial[]): Set<Trial> {
  const failures = trials.filter((trial) => trial.kind === trials[0]!.kind);
  return new Set(holds.flatMap((scope) => failures.filter((trial) => trial.isIn(scope)).slice(1)));
}

/**
 * Looks for trouble behind a failure, the first of `trials`. Of the scopes in which the failures are beyond chance, it
 * finds the one that explains them best: a wider one wins only if what it adds is clearly failures too.
 * `held` is the scope of the hold that covers the failure already, and `heldElsewhere` those of its kind that do not.
 */
export function diagnose(
  trials: readonly Trial[],
  held: Scope | undefined,
  heldElsewhere: readonly Scope[],
  isExpected: boolean,
): Finding | undefined {
  const noise = isExpected ? NOISE.least : noiseAmong(trials);
  const weights = weightsFor(noise);
  const explained = explainedBy(heldElsewhere, trials);
  let best: Finding | undefined;
  for (const scope of held ? [held, ...suspectsAmong(trials)] : suspectsAmong(trials)) {
    const isSplit = !!held && !covers(scope, held);
    const { score, failures } = weigh(scope, trials, weights, explained, isSplit);
    if (scope.who === undefined && !spansUsers(failures)) continue;
    if (isSplit && scope.who === held.who && score < 2 * CONVINCING) continue;
    if (!best || score > best.score + MARGIN) best = { scope, failures, noise, score };
  }
  return best && best.score >= CONVINCING ? best : undefined;
}
