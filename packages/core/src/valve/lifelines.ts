import { systemClock } from '../loop/clock.ts';

/** What can be done with a call whose request has gone silent. */
export interface Dependant {
  /** Gives up its slot or its place in the queue. Returns what it must do if its request wakes up after all. */
  standAside(): (() => void) | undefined;
  abandon(): void;
}

/** Shared by the calls made in one turn, since a request may have only so many timers. */
interface Lifeline {
  calls: Set<Dependant>;
  onWaking: ((() => void) | undefined)[];
  /** Roll calls since its last beat. Time would not do: a busy isolate holds up every beat. */
  missed: number;
  stop?: () => void;
}

const BEAT_S = 0.1;
const ROLL_CALL_S = 0.5;
/** After this many roll calls, silent calls make room. They may only be held up, so they are not ended. */
const MISSED_TO_YIELD = 3;
/** After this many, a minute at least, they are ended, which frees their memory. */
const MISSED_TO_END = 120;

export const isWorkerd = (): boolean => 'WebSocketPair' in globalThis;

/**
 * In Cloudflare Workers a call belongs to an incoming request, and a valve to all of them. A request with no timer or
 * I/O of its own is cancelled as hung, and one that has ended drops its timers and promises without a word. So the
 * calls of each request keep a timer beating. It keeps the request alive, and its silence shows that they are gone.
 * `stats()` counts a dropped call until it stands aside, and counts it as aborted once it is ended. A queued call whose
 * request was only held up goes to the back. A queued call may hear of a refusal, or of the end of its wait, up to one
 * beat late.
 */
export class Lifelines {
  readonly #lines = new Set<Lifeline>();
  readonly #onBeat: () => void;
  #current: Lifeline | undefined;
  #rollCallAtS = 0;

  constructor(onBeat: () => void) {
    this.#onBeat = onBeat;
  }

  /** Whether a timer is worth setting for all requests. The one that sets it may be over by then, so long waits go by beats. */
  static wantsTimer(delayS: number): boolean {
    return delayS <= BEAT_S;
  }

  /** Must be called from the call's own request. Returns a function for when the call has ended. */
  attach(call: Dependant): () => void {
    if (!this.#current?.calls.size) {
      this.#beat((this.#current = { calls: new Set(), onWaking: [], missed: 0 }));
      queueMicrotask(() => (this.#current = undefined));
    }
    const line = this.#current;
    this.#lines.add(line);
    line.calls.add(call);
    this.#callRoll();
    return () => {
      if (!line.calls.delete(call) || line.calls.size) return;
      this.#lines.delete(line);
      line.stop!();
    };
  }

  #beat(line: Lifeline): void {
    line.stop = systemClock.timer(() => {
      line.missed = 0;
      for (const resume of line.onWaking.splice(0)) resume?.();
      this.#callRoll();
      this.#onBeat();
      if (line.calls.size) this.#beat(line);
    }, BEAT_S);
  }

  #callRoll(): void {
    if (systemClock.now() < this.#rollCallAtS) return;
    this.#rollCallAtS = systemClock.now() + ROLL_CALL_S;
    for (const line of this.#lines) {
      if (++line.missed <= MISSED_TO_YIELD) continue;
      for (const call of line.calls) {
        if (line.missed > MISSED_TO_END) call.abandon();
        else line.onWaking.push(call.standAside());
      }
    }
  }
}
