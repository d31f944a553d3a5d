import type { Scope } from './scope.ts';
import type { Allowance, Trouble, Verdict } from './verdict.ts';

/** A pause, a pace or a quota, as plain data that passes between processes. */
export type SharedHold = {
  readonly scope: Scope;
  /** One of the calls that gave cause. Calls that are unlike it are spared, until they give cause too. */
  readonly culprit: Scope;
} & (
  | { readonly kind: 'pause'; readonly trouble: Trouble; readonly reason: string; readonly forS: number }
  | {
      readonly kind: 'pace';
      readonly trouble: Trouble;
      readonly reason: string;
      readonly reqPerS: number;
      /** Calls have just been served, so the server is full and not gone. */
      readonly isServing: boolean;
      /** The fleet has found the server's limit. */
      readonly isFirm?: boolean;
    }
  /** The attempt that read the `allowance` took `tookS`. */
  | { readonly kind: 'quota'; readonly allowance: Allowance; readonly tookS: number }
);

/** The part of a store through which adaptive valves share what they learn. */
export interface HoldExchange {
  /** Hides a credential or a query parameter, in the same way in every process. The result is letters and digits. */
  readonly hash: (text: string) => string;
  /** Called once. The store calls back with the holds of other processes, and whenever `turnUnder` may have changed. */
  listen(onNews: (holds: readonly SharedHold[]) => void): void;
  /** This valve has learned a hold, or more of one. */
  tell(hold: SharedHold): void;
  /** The pace that other processes keep against this trouble, if one covers the scope. */
  paceOver(scope: Scope, trouble: Trouble): SharedHold | undefined;
  /**
   * When the next attempt under a pace or a quota may start: `forS` is 0 for now, and `Infinity` while the store is being
   * asked. `undefined` leaves it to this process.
   */
  turnUnder(hold: SharedHold): { forS: number; reqPerS?: number } | undefined;
  /** An attempt starts. If it has taken a turn, this returns a function for its verdict. */
  takeTurn(hold: SharedHold): ((verdict: Verdict) => void) | undefined;
}
