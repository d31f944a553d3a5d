import type { Clock } from '@valve-fetch/core';
import { Dice } from './dice.ts';

interface Timer {
  atS: number;
  order: number;
  callback: (() => void) | undefined;
}

const isBefore = (one: Timer, other: Timer): boolean => (one.atS - other.atS || one.order - other.order) < 0;

/** A tick that is asked for in a promise callback comes after all other promise callbacks. */
const promisesSettled = (): Promise<void> => new Promise((resolve) => process.nextTick(resolve));

/** Time that jumps from one timer to the next. */
export class VirtualClock implements Clock {
  /** A binary heap, with the next timer first. */
  readonly #timers: Timer[] = [];
  readonly #dice: Dice;
  #nowS = 0;
  #made = 0;

  constructor(seed: number) {
    this.#dice = new Dice(seed, 'clock');
  }

  readonly now = (): number => this.#nowS;

  readonly random = (): number => this.#dice.next();

  readonly timer = (callback: () => void, delayS: number): (() => void) => {
    const timers = this.#timers;
    const timer: Timer = { atS: this.#nowS + Math.max(delayS, 0), order: this.#made++, callback };
    let at = timers.length;
    for (; at && isBefore(timer, timers[(at - 1) >> 1]!); at = (at - 1) >> 1) timers[at] = timers[(at - 1) >> 1]!;
    timers[at] = timer;
    return () => void (timer.callback = undefined);
  };

  sleep(delayS: number): Promise<void> {
    return new Promise((resolve) => this.timer(resolve, delayS));
  }

  /** Runs timers until `work` is done, none is left, or it is `untilS`. */
  async run(work: Promise<unknown>, untilS: number): Promise<void> {
    let done = false;
    const watched = work.finally(() => (done = true));
    await promisesSettled();
    await promisesSettled();
    while (!done && this.#timers.length && this.#timers[0]!.atS <= untilS) {
      const { atS, callback } = this.#takeNext();
      if (!callback) continue;
      this.#nowS = atS;
      callback();
      await promisesSettled();
    }
    if (done) await watched;
    else this.#nowS = untilS;
  }

  #takeNext(): Timer {
    const timers = this.#timers;
    const next = timers[0]!;
    const last = timers.pop()!;
    let at = 0;
    for (let child = 1; child < timers.length; child = 2 * at + 1) {
      if (child + 1 < timers.length && isBefore(timers[child + 1]!, timers[child]!)) child++;
      if (isBefore(last, timers[child]!)) break;
      timers[at] = timers[child]!;
      at = child;
    }
    if (timers.length) timers[at] = last;
    return next;
  }
}
