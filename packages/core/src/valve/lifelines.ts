import { abortError } from '../loop/abort.ts';
import { systemClock } from '../loop/clock.ts';
import type { Call } from './call.ts';
import type { Engine } from './engine.ts';

/**
 * In Cloudflare Workers a call belongs to an incoming request, and a valve to all of them. A request with no timer or
 * I/O of its own is cancelled as hung, and one that has ended drops its timers and promises without a word. So the
 * calls of each request keep a timer beating. It keeps the request alive, and its silence shows that they are gone.
 */
export interface Lifelines {
  /** Must be called from the call's own request. */
  attach(call: Call): void;
  detach(call: Call): void;
  /** Whether the call's slot was taken back while its request was silent. True only once. */
  lostSlot(call: Call): boolean;
  /** Runs `task` in the call's own request: no other may touch its response, or make one for it. */
  runFor(call: Call, task: () => void): void;
}

/** Shared by the calls made in one turn, since a request may have only so many timers. */
interface Line {
  calls: Set<Call>;
  tasks: (() => void)[];
  /** Roll calls since its last beat. Time would not do: a busy isolate holds up every beat. */
  missed: number;
  stop?: () => void;
}

export const BEAT_S = 0.1;
const ROLL_CALL_S = 0.5;
/** After this many roll calls, silent calls make room. They may only be held up, so they are not ended. */
const MISSED_TO_YIELD = 3;
/** After this many, a minute at least, they are ended, which frees their memory. */
const MISSED_TO_END = 120;

export const isWorkerd = (): boolean => 'WebSocketPair' in globalThis;

export function createLifelines(engine: Engine): Lifelines {
  const lines = new Map<Call, Line>();
  const slotless = new WeakSet<Call>();
  let current: Line | undefined;
  let rollCallAtS = 0;

  const makeRoom = (call: Call): void => {
    const { stage } = call;
    if (stage === 'idle') return;
    engine.gate.leave(call);
    if (stage === 'running' || stage === 'answered') slotless.add(call);
    else lines.get(call)?.tasks.push(() => call.ended || engine.gate.enter(call, engine.now()));
  };

  const end = (call: Call): void => {
    try {
      call.interrupt('aborted', abortError());
    } catch {
      // The signal of another request cannot be aborted from here, and has no need to be.
      call.conclude('aborted');
    }
  };

  const callRoll = (): void => {
    if (systemClock.now() < rollCallAtS) return;
    rollCallAtS = systemClock.now() + ROLL_CALL_S;
    for (const line of new Set(lines.values())) {
      if (++line.missed > MISSED_TO_YIELD) line.calls.forEach(line.missed > MISSED_TO_END ? end : makeRoom);
    }
  };

  const beat = (line: Line): void => {
    line.stop = systemClock.timer(() => {
      line.missed = 0;
      for (const task of line.tasks.splice(0)) task();
      callRoll();
      engine.gate.drain();
      if (line.calls.size) beat(line);
    }, BEAT_S);
  };

  return {
    attach(call) {
      if (lines.has(call)) return;
      if (!current?.calls.size) {
        beat((current = { calls: new Set(), tasks: [], missed: 0 }));
        queueMicrotask(() => (current = undefined));
      }
      current.calls.add(call);
      lines.set(call, current);
      callRoll();
    },
    detach(call) {
      const line = lines.get(call);
      lines.delete(call);
      if (line?.calls.delete(call) && !line.calls.size) line.stop!();
    },
    lostSlot: (call) => slotless.delete(call),
    runFor(call, task) {
      const line = lines.get(call);
      if (line === current) task();
      else line?.tasks.push(task);
    },
  };
}
