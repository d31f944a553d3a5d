/** What each attempt of a call is given. */
export interface AttemptContext {
  /** 1 for the first attempt. */
  readonly attempt: number;
  /** Aborts when this attempt times out, or when the call is aborted or runs out of time. */
  readonly signal: AbortSignal;
}

export class Attempt implements AttemptContext {
  declare readonly attempt: number;
  /** Made on first use: a controller costs more than the rest of a healthy call. */
  #controller: AbortController | undefined;

  constructor(attempt: number) {
    this.attempt = attempt;
  }

  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal;
  }

  abort(reason: unknown): void {
    (this.#controller ??= new AbortController()).abort(reason);
  }
}
