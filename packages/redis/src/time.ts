/** Only ever compared with itself: every time that processes share is on Redis's clock. */
export const nowS = (): number => performance.now() / 1000;

/** A timer that does not keep the process alive. */
export function inBackground(callback: () => void, delayS: number): NodeJS.Timeout {
  return setTimeout(callback, delayS * 1000).unref();
}

const STEPS = 5;

/**
 * Calls back once the process has been listening for `timeoutS`. It counts in steps, so that a
 * blocked event loop uses up one step and is not mistaken for a slow server.
 */
export function afterListening(callback: () => void, timeoutS: number): NodeJS.Timeout {
  let stepsLeft = STEPS;
  const timer = inBackground(() => (--stepsLeft ? timer.refresh() : callback()), timeoutS / STEPS);
  return timer;
}

/** A pause that grows with the time since something last happened, so that an idle minute holds few of them. */
export function idlePauseS(quietSinceS: number, leastS: number): number {
  return Math.max(leastS, (nowS() - quietSinceS) / 4);
}

/** A background timer that can be moved. */
export class Alarm {
  readonly #ring: () => void;
  #timer: NodeJS.Timeout | undefined;
  #dueS = Infinity;

  constructor(ring: () => void) {
    this.#ring = ring;
  }

  set(delayS: number): void {
    clearTimeout(this.#timer);
    this.#dueS = nowS() + delayS;
    this.#timer = inBackground(() => {
      this.#dueS = Infinity;
      this.#ring();
    }, delayS);
  }

  setNoLaterThan(delayS: number): void {
    if (nowS() + delayS < this.#dueS) this.set(delayS);
  }
}
