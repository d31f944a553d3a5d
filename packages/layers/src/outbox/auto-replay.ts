import { CircuitBreakerException } from '@valve-fetch/core';
import { inBrowser } from '../shared/browser.ts';
import type { Outcome } from '../shared/responses.ts';
import { ignore, timer } from '../shared/waiting.ts';
import type { Backlog, ReplayResult } from './backlog.ts';

const MAX_RETRY_AFTER_S = 3600;

/** An open circuit says when it will let a call through, and a server may ask to be left alone for longer. */
function waitAfter(obstacle: Outcome | undefined, everyS: number): number {
  if (obstacle?.error instanceof CircuitBreakerException) return Math.min(everyS, obstacle.error.retryAfterS + 0.1);
  const header = obstacle?.response?.headers.get('retry-after') ?? '';
  const askedS = /GMT$/.test(header) ? (Date.parse(header) - Date.now()) / 1000 : Number(header);
  return Math.max(everyS, Math.min(askedS || 0, MAX_RETRY_AFTER_S));
}

/** Decides when an outbox replays by itself. `navigator.onLine` is only a hint, so a timer runs whatever it says. */
export class AutoReplay {
  readonly #backlog: Backlog;
  readonly #replay: () => Promise<ReplayResult>;
  readonly #everyS: number;
  #state: 'idle' | 'waiting' | 'running' | 'stopped' = 'idle';
  #askedAgain = false;
  #cancelTimer: () => void = ignore;

  constructor(backlog: Backlog, replay: () => Promise<ReplayResult>, everyS: number) {
    this.#backlog = backlog;
    this.#replay = replay;
    this.#everyS = everyS;
    if (!inBrowser()) return;
    addEventListener('online', this.now);
    // Once the code that makes the client has run to its end.
    this.#wait(0);
  }

  readonly now = async (): Promise<void> => {
    if (this.#state === 'running') this.#askedAgain = true;
    if (this.#state === 'running' || this.#state === 'stopped') return;
    this.#cancelTimer();
    this.#state = 'running';
    this.#askedAgain = false;
    const result = await this.#replay().catch((error) => this.#backlog.reportError(error));
    if (this.#state !== 'running') return;
    this.#state = 'idle';
    if (this.#askedAgain) this.#wait(0);
    else if (!result || result.waiting) this.later(this.#backlog.obstacle);
  };

  /** Makes sure that a replay is to come. */
  later(obstacle: Outcome | undefined): void {
    if (this.#state === 'idle') this.#wait(waitAfter(obstacle, this.#everyS));
    // The replay in progress may have read past the newest write.
    else if (this.#state === 'running' && !this.#backlog.obstacle) this.#askedAgain = true;
  }

  /** Replays at once, unless a wait is under way. */
  soon(): void {
    if (this.#state === 'idle') this.now();
    else this.later(undefined);
  }

  stop(): void {
    this.#state = 'stopped';
    this.#cancelTimer();
    if (inBrowser()) removeEventListener('online', this.now);
  }

  #wait(delayS: number): void {
    this.#state = 'waiting';
    this.#cancelTimer = timer(this.now, delayS, false);
  }
}
