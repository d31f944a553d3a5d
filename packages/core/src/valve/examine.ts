import { describeError } from './describe-error.ts';
import type { CallSettings, Judge } from './options.ts';
import { IGNORED, isFailure, outcomeOf, type Verdict } from './verdict.ts';
import type { Ending, Work } from './work.ts';

/** The verdict on an attempt: the work's own, unless the user's options say otherwise. */
export function examine(
  work: Work,
  ending: Ending,
  settings: CallSettings,
  attempt: number,
  quick: boolean,
): Verdict | Promise<Verdict> {
  if (ending.threw && !settings.failureByException) return IGNORED;
  const verdict = work.judge(ending, quick);
  return settings.isFailure ? appeal(settings.isFailure, verdict, work, ending, attempt) : verdict;
}

async function appeal(
  judge: Judge,
  pending: Verdict | Promise<Verdict>,
  work: Work,
  { threw, value }: Ending,
  attempt: number,
): Promise<Verdict> {
  const verdict = 'then' in pending ? await pending : pending;
  if (outcomeOf(verdict) === 'ignored') return verdict;
  const failed = (await judge(value, { threw, attempt })) ?? isFailure(verdict);
  if (!!failed === isFailure(verdict)) return verdict;
  return { ...verdict, kind: failed ? work.usualTrouble : 'served' };
}

/** The verdict on a throw that is put down to the server. */
export function blame(error: unknown): Verdict {
  return { kind: 'unavailable', reason: describeError(error), cause: () => error };
}
