import type { Trial } from './history.ts';

/** The successes that show how many attempts a server takes at once. */
const RECENT_SUCCESSES = 24;
/** One more slot is tried after this many successes, or two for each slot if that is more. */
const LEAST_ROUND = 20;
const USUALLY = 0.75;
const LEAST_SILENCE_S = 1;

/** How many attempts that were not refused were in flight as this one started. */
function companyOf(trial: Trial, trials: readonly Trial[]): number {
  const wasThere = ({ order, kind, endedAtS }: Trial): boolean =>
    order < trial.order && endedAtS > trial.startedAtS && (!kind || kind === 'served');
  return trials.filter(wasThere).length;
}

/** A limit on the attempts in flight in one scope, for a server that refuses only when it is full. */
export class Slots {
  readonly #inFlight: Set<Trial>;
  #limit = Infinity;
  #capacity = Infinity;
  #rounds = 0;
  #heardAtS = 0;
  #silenceS = LEAST_SILENCE_S;

  constructor(trials: readonly Trial[]) {
    this.#inFlight = new Set(trials.filter((trial) => !trial.kind));
  }

  get limit(): number {
    return this.#limit;
  }

  /** Every slot may be held by a long poll, so after a silence one more attempt goes all the same. */
  get nextAtS(): number {
    return this.#inFlight.size < this.#limit ? -Infinity : this.#heardAtS + this.#silenceS;
  }

  start(trial: Trial): void {
    this.#inFlight.add(trial);
    this.#heardAtS = trial.startedAtS;
  }

  finish(trial: Trial): void {
    const wasFull = this.#inFlight.size >= this.#limit;
    if (!this.#inFlight.delete(trial) || trial.kind !== 'served') return;
    this.#silenceS = Math.max(LEAST_SILENCE_S, 2 * (trial.endedAtS - trial.startedAtS));
    if (!wasFull) return;
    this.#rounds += 1 / Math.max(LEAST_ROUND, 3 * this.#limit);
    this.#limit = this.#capacity + Math.floor(this.#rounds ** 3 * Math.max(1, this.#capacity / 20));
  }

  /** Takes the blame for a refusal that came with as many in flight as the server has lately served at once. */
  explains(refused: Trial, trials: readonly Trial[], mayLower: boolean): boolean {
    const served = trials.filter((trial) => trial.kind === 'served').slice(-RECENT_SUCCESSES);
    const capacity = companyOf(refused, trials);
    if (capacity >= this.#limit) return true;
    if (!mayLower) return false;
    const hadRoom = served.filter((trial) => companyOf(trial, trials) < capacity);
    return capacity > 0 && hadRoom.length >= USUALLY * served.length && this.#settleOn(capacity);
  }

  #settleOn(capacity: number): true {
    this.#limit = this.#capacity = capacity;
    this.#rounds = 0;
    return true;
  }
}
