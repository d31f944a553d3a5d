import { clamp } from './clamp.ts';
import { CONVINCING } from './evidence.ts';
import { BRIEF_S } from './pause.ts';
import type { Trial } from './trial.ts';

/** What a success says: of a user who had failed, and of another while the server has told that one to stay away. */
const WEIGHT = { recovered: -CONVINCING / 2, duringWait: CONVINCING / 4 };
/** The bounds of the sum, so that old evidence soon gives way to new. */
const EVIDENCE = { least: WEIGHT.recovered, most: -3 * WEIGHT.recovered };
/** A user who has failed is expected to try again within this time. If none does, nothing will ever tell. */
const SECOND_TRY_S = 1.5;

/**
 * Whether the failures are those of certain users, as when one shard is down or many accounts are over their quotas.
 * A limit or an outage that all share would serve a user who has failed as readily as any other. A wrong hold on all
 * users does more harm than a late one, so they have the benefit of the doubt.
 * `trials` are newest first, beginning with the failure that is being looked into.
 */
export function showStuckUsers(trials: readonly Trial[]): boolean {
  const { kind, endedAtS } = trials[0]!;
  const trouble = [...trials].reverse();
  trouble.splice(0, trouble.map((trial) => trial.kind).indexOf(kind));
  const isFailing = new Map<string | undefined, boolean>();
  /** The failures since the last success: of users who were failing already, and of others. */
  let run = { again: 0, anew: 0 };
  const beforeRun = { served: 0, anew: 0 };
  let toldUntilS = -Infinity;
  let hasFailedAgain = false;
  let evidence = 0;

  for (const trial of trouble) {
    const { who } = trial.scope!;
    const wasFailing = isFailing.get(who) ?? trial.isRetry;
    if (trial.kind === kind) {
      run[wasFailing ? 'again' : 'anew']++;
      hasFailedAgain ||= wasFailing;
      if (trial.retryAfterS > BRIEF_S) toldUntilS = trial.endedAtS + trial.retryAfterS - BRIEF_S;
      isFailing.set(who, true);
    } else if (trial.isServed) {
      // By chance, the run's one success could have gone to any of its attempts.
      const luck = Math.log(1 + run.again / (1 + run.anew));
      const weight = wasFailing ? WEIGHT.recovered : luck + (trial.startedAtS < toldUntilS ? WEIGHT.duringWait : 0);
      evidence = clamp(EVIDENCE.least, evidence + weight, EVIDENCE.most);
      beforeRun.served++;
      beforeRun.anew += run.anew;
      run = { again: 0, anew: 0 };
      isFailing.set(who, false);
    } else if (trial.isAccepted) {
      if (!wasFailing) run.anew = 0;
    } else {
      // The retry of some other failure is no recovery from this trouble.
      isFailing.set(who, wasFailing);
    }
  }

  const failingShare = (beforeRun.anew + 1) / (beforeRun.anew + beforeRun.served + 2);
  const hasSpread = !beforeRun.served || run.anew * -Math.log(failingShare) >= CONVINCING;
  const mayYetTell = hasFailedAgain || endedAtS < trouble[0]!.endedAtS + SECOND_TRY_S;
  return !hasSpread && (evidence ? evidence > 0 : mayYetTell);
}
