/** Controls timers, both clocks and a valve's jitter. It is far quicker than Vitest's, which sleeps between timers. */
export function useVirtualTime(random) {
  const real = [setTimeout, clearTimeout, Date.now, performance.now, Math.random];
  const timers = new Set();
  const settle = () => new Promise(setImmediate);
  let nowMs = 0;

  globalThis.setTimeout = (callback, delayMs = 0) => {
    const timer = { callback, atMs: nowMs + Math.max(delayMs, 1), ref() {}, unref() {} };
    timers.add(timer);
    return timer;
  };
  globalThis.clearTimeout = (timer) => timers.delete(timer);
  Date.now = () => 1_700_000_000_000 + Math.floor(nowMs);
  performance.now = () => nowMs;
  Math.random = random;

  return {
    async advance(byS) {
      const untilMs = nowMs + byS * 1000;
      for (;;) {
        await settle();
        let next;
        for (const timer of timers) if (timer.atMs <= untilMs && !(next?.atMs <= timer.atMs)) next = timer;
        nowMs = next?.atMs ?? untilMs;
        if (!next) return;
        timers.delete(next);
        next.callback();
      }
    },
    restore() {
      [globalThis.setTimeout, globalThis.clearTimeout, Date.now, performance.now, Math.random] = real;
    },
  };
}

export const after = (delayS) => new Promise((resolve) => setTimeout(resolve, delayS * 1000));

export const never = () => new Promise(() => {});
