import { createQueue, ignore, STALL_S, timer, within } from '../shared/waiting.ts';
import type { OutboxStore } from './store.ts';

type Lock = OutboxStore['exclusive'];

/** Calls `giveUp` when the wait has been too long. Returns a function that cancels. */
type Patience = (giveUp: () => void) => () => void;

/** The right to send, which one write or replay has at a time, in this page and in all that share its store. */
export class Turns {
  readonly #inOrder = createQueue();
  readonly #impatient = new Set<() => void>();
  #isStalled = false;

  /** Waits for as long as the line moves. Gives `undefined`, and never runs the task, once one turn seems to stall. */
  unlessStalled<Result>(lock: Lock, task: () => Promise<Result>): Promise<Result | undefined> {
    if (this.#isStalled) return Promise.resolve(undefined);
    return this.#take(lock, task, (giveUp) => {
      this.#impatient.add(giveUp);
      return () => this.#impatient.delete(giveUp);
    });
  }

  /** Gives `undefined`, and never runs the task, if its turn has not come after `limitS`. */
  within<Result>(limitS: number, lock: Lock, task: () => Promise<Result>): Promise<Result | undefined> {
    return this.#take(lock, task, (giveUp) => timer(giveUp, limitS));
  }

  async #take<Result>(lock: Lock, task: () => Promise<Result>, patience: Patience): Promise<Result | undefined> {
    let state = 'waiting' as 'waiting' | 'granted' | 'gone';
    let settle!: (result: Promise<Result> | undefined) => void;
    const result = new Promise<Result | undefined>((resolve) => (settle = resolve));
    const over = result.then(ignore, ignore);
    /** Only the first end of the wait counts: the turn, the end of patience, or a lock that fails. */
    async function endWait(next: typeof state, begin?: () => Promise<Result>): Promise<void> {
      if (state !== 'waiting') return;
      state = next;
      stopWaiting();
      settle(begin?.());
      await over;
    }
    const stopWaiting = patience(() => endWait('gone'));

    const turn = this.#inOrder(async () => {
      if (state === 'gone') return;
      const stop = timer(() => this.#stall(), STALL_S);
      const asking = async (): Promise<void> => lock(() => endWait('granted', task));
      const released = asking().catch((error) => endWait('gone', () => Promise.reject(error)));
      await over;
      stop();
      this.#isStalled = false;
      if (state === 'granted') await within(STALL_S, released);
    });
    await over;
    // A process that ends with its call should leave no lock behind.
    if (state === 'granted') await turn;
    return result;
  }

  #stall(): void {
    this.#isStalled = true;
    for (const giveUp of this.#impatient) giveUp();
  }
}
