import type { ValveEvent, WaitReason } from './events.ts';
import type { Valve } from './valve.ts';

/** A store through which valves of one name share their limits, such as `redisShare`. */
export interface Share {
  /** Called once for each valve, as it is made. Must start no timer. */
  join(valve: Valve, controls: ShareControls): ShareSeat;
}

/** What a store may do to a valve beyond its public methods. `routes` are as in events. */
export interface ShareControls {
  /** Has the valve ask `take` again for its waiting calls. */
  wake(): void;
  /** Opens the circuit for a while. */
  open(durationS: number, reason: string, routes: string[]): void;
  close(reason: string): void;
  /** Holds calls back for a while. */
  pause(durationS: number, reason: string, routes: string[]): void;
  emit(event: Omit<Extract<ValveEvent, { type: 'share' }>, 'valve' | 'atS'>): void;
}

/** One valve's place in the store. */
export interface ShareSeat {
  readonly connected: boolean;
  /** Seconds until the reason that `take` last gave lifts; 0 when that is not known. */
  readonly waitS: number;
  /**
   * Asks leave for one attempt that the local limits allow, while `waiting` calls want the same.
   * `undefined` grants it. A reason keeps the call in the queue until `wake`: `share` while the store has yet to
   * answer, which does not count against `maxQueueSize`. An error refuses the call.
   */
  take(waiting: number): WaitReason | Error | undefined;
  /** A granted attempt has ended. */
  release(): void;
  /** The valve has left the registry. Calls on it may still be running, and more may come. */
  leave(): void;
}
