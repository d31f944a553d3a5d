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
