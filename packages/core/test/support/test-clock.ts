/** A seeded generator of numbers from 0 up to 1. */
export function seededRandom(seed) {
  let state = seed >>> 0;
  return () => {
    state = (state + 0x9e3779b9) >>> 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
}

/** Lets every pending promise callback run. */
export const flush = () =>
  new Promise((resolve) => process.nextTick(resolve)).then(() => new Promise((resolve) => process.nextTick(resolve)));

/** A Clock that moves only when told to. */
export function testClock(seed = 1) {
  let nowS = 0;
  /** Latest first, so that the next one is popped off the end. */
  const timers = [];

  const timer = (callback, delayS, unref = false) => {
    const entry = { atS: nowS + Math.max(delayS, 0), callback, unref };
    let low = 0;
    for (let high = timers.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (timers[middle].atS > entry.atS) low = middle + 1;
      else high = middle;
    }
    timers.splice(low, 0, entry);
    return () => {
      entry.callback = undefined;
    };
  };

  /** Runs the timers that fall due by `untilS`, in order, unless `done` says to stop. */
  const runTimers = async (untilS, done = () => false) => {
    await flush();
    while (!done() && timers.length && timers.at(-1).atS <= untilS) {
      const { atS, callback } = timers.pop();
      if (!callback) continue;
      nowS = atS;
      callback();
      await flush();
    }
  };

  return {
    now: () => nowS,
    random: seededRandom(seed),
    timer,
    sleep: (delayS) => new Promise((resolve) => timer(resolve, delayS)),
    /** How many timers would keep a process alive. */
    pending: () => timers.filter((entry) => entry.callback && !entry.unref).length,
    async advance(byS) {
      const untilS = nowS + byS;
      await runTimers(untilS);
      nowS = untilS;
    },
    /** Moves time until the promise settles, and passes its outcome on. */
    async until(promise) {
      let settled = false;
      const note = () => (settled = true);
      promise.then(note, note);
      await runTimers(Number.MAX_VALUE, () => settled);
      if (!settled) throw new Error('The promise is still pending, and no timer is left');
      return promise;
    },
  };
}
