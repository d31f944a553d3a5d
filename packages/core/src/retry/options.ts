import type { AttemptContext } from '../loop/attempt.ts';
import { type Clock, systemClock } from '../loop/clock.ts';

/** The type of `context` when the options give none. */
export type AnyContext = Record<string, unknown>;

/** What each attempt of `retry` is given. */
export interface RetryAttempt<Context = AnyContext> extends AttemptContext {
  /**
   * Ends the call with `error`, and throws it so that the attempt stops too. No hook runs. Call it from the work
   * itself, not from a timer or an event handler.
   */
  readonly bail: (error: unknown) => never;
  /** One object for the whole call, shared by its attempts and its hooks. */
  readonly context: Context;
}

/** What the hooks of `retry` are told of a failure. */
export interface FailedAttempt<Context = AnyContext> {
  /** What the attempt threw, as it was thrown. */
  readonly error: unknown;
  /** 1 for the first attempt. */
  readonly attempt: number;
  /** How many more attempts `retries` allows. */
  readonly retriesLeft: number;
  /** The object that the call's attempts and hooks share. */
  readonly context: Context;
}

/** The options of `retry`. Durations are in milliseconds. */
export interface RetryOptions<Result = unknown, Context = AnyContext> {
  /** Retries after the first attempt. May be Infinity. @default 10, or the length of a `delays` list */
  retries?: number | undefined;
  /** The wait before the first retry. @default 1000 */
  minTimeout?: number | undefined;
  /** Multiplies the wait after each retry. @default 2 */
  factor?: number | undefined;
  /** Where the wait stops growing. @default Infinity */
  maxTimeout?: number | undefined;
  /** Multiplies each wait by a random number from 1 to 2, up to `maxTimeout`. @default false */
  randomize?: boolean | undefined;
  /**
   * The waits, in place of the four options above. The last entry of a list repeats.
   * @default none
   * @example [100, 1000, 5000]
   * @example (attempt) => attempt * 100
   */
  delays?: readonly number[] | ((attempt: number, error: unknown, lastDelay: number) => number) | undefined;
  /**
   * No retry starts later than this after the call. A running attempt is left to finish. The last wait is shortened to
   * fit.
   * @default Infinity
   */
  maxRetryTime?: number | undefined;
  /** A longer attempt is aborted, and fails with `TimeoutException`. @default Infinity */
  attemptTimeout?: number | undefined;
  /**
   * A longer call is aborted wherever it is, and rejects with `TimeoutException`. For one timeout over calls that start
   * at different times, share an `AbortSignal.timeout()` as their `signal`.
   * @default Infinity
   */
  totalTimeout?: number | undefined;
  /** Ends the call at once with the signal's reason. @default none */
  signal?: AbortSignal | null | undefined;
  /** The call's timers do not keep the process alive. @default false */
  unref?: boolean | undefined;
  /**
   * Tests each result. One that does not pass is a failure, whose error has the result as its `cause`. It may be async,
   * and a throw is a failure too.
   * @default every result passes
   * @example (job) => job.status === 'done'
   */
  until?: ((result: Result) => unknown) | undefined;
  /**
   * Runs after each failure, the last one too, and is awaited. A throw ends the call with what was thrown.
   * @default none
   */
  onFailedAttempt?: ((failure: FailedAttempt<Context>) => unknown) | undefined;
  /**
   * Says whether to retry, while retries are left. May be async. It is asked after `onFailedAttempt`, and only while
   * time is left.
   * @default all but a TypeError that is not from the network
   */
  shouldRetry?: ((failure: FailedAttempt<Context>) => boolean | PromiseLike<boolean>) | undefined;
  /** What `context` starts as. Each call gets a shallow copy. @default {} */
  context?: Context | undefined;
  /** Time, timers and randomness. @default the system's */
  clock?: Clock | undefined;
}

export type RetrySettings = { [Name in keyof RetryOptions]-?: Exclude<RetryOptions[Name], undefined> };

/** Fetch reports a network failure as a TypeError, and seen from outside only its words tell it from a bug. */
const NETWORK_FAILURE = /(fetch|load) failed|to fetch|^network|connection |sending request|^terminated/i;

const pass = (): boolean => true;

/** Each default also gives the type of its option. */
export const DEFAULTS: RetrySettings = {
  retries: 10,
  minTimeout: 1000,
  factor: 2,
  maxTimeout: Infinity,
  maxRetryTime: Infinity,
  attemptTimeout: Infinity,
  totalTimeout: Infinity,
  randomize: false,
  unref: false,
  delays: pass as never,
  until: pass,
  onFailedAttempt: pass,
  shouldRetry: ({ error }) => !(error instanceof TypeError) || NETWORK_FAILURE.test(error.message),
  signal: null,
  context: {},
  clock: systemClock,
};

/** Fills in the defaults. Throws on an option that is unknown, of the wrong type, negative or NaN. */
export function readOptions(options: object | undefined): RetrySettings {
  const settings: Record<string, unknown> = { ...DEFAULTS };
  for (const name in options) {
    const value = options[name as never] as unknown;
    if (!(name in DEFAULTS)) throw new TypeError(`retry: unknown option "${name}"`);
    if (value == null) continue;
    if (name === 'delays' && Array.isArray(value) && value.every((delay) => delay >= 0)) {
      settings.retries = (options as RetryOptions).retries ?? value.length;
    } else if (typeof value !== typeof settings[name] || (typeof value === 'number' && !(value >= 0))) {
      throw new TypeError(`retry: invalid option "${name}"`);
    }
    settings[name] = value;
  }
  return settings as RetrySettings;
}
