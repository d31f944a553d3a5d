import { companyOf } from './crowding.ts';
import type { Trial } from './trial.ts';

/** The attempts that are looked at to tell how many a server takes at once, and the successes among them. */
const RECENT = { attempts: 128, successes: 24 };
/** This share of those successes must have started with fewer in flight than the refusals did. */
const USUALLY = 0.75;
/** So many refusals that all met a full server, among so many successes that nearly all did not, are beyond chance. */
const TELLING = { refusals: 8, successes: 10, share: 0.9 };
/** One more slot is tried after this many successes, or three for each slot if that is more. */
const LEAST_ROUND = 20;
const FEW_SLOTS = 32;
const LEAST_SILENCE_S = 1;

/** How many attempts the server takes at once, if that is what tells the refusals from `share` of the successes; or else 0. */
function capacityShownBy(refusals: Trial[], served: Trial[], share: number, trials: readonly Trial[]): number {
  const capacity = Math.min(...refusals.map((trial) => companyOf(trial, trials)));
  const hadRoom = capacity ? served.filter((trial) => companyOf(trial, trials) < capacity) : [];
  return hadRoom.length && hadRoom.length >= share * served.length ? capacity : 0;
}

/** The same for one refusal, which may be chance. `trials` are oldest first. */
function capacityMetBy(refused: Trial, trials: readonly Trial[]): number {
  const served = trials.filter((trial) => trial.isServed).slice(-RECENT.successes);
  return capacityShownBy([refused], served, USUALLY, trials);
}

/** Whether a refusal looks like that of a small server that was full. Those take long to stand out from flakiness. */
export function metFewSlots(refused: Trial, trials: readonly Trial[]): boolean {
  const capacity = capacityMetBy(refused, trials);
  return capacity > 0 && capacity <= FEW_SLOTS;
}

/**
 * The capacity that the latest refusals of a kind show beyond chance. Load drifts, so they are compared with the successes
 * among them. `trials` are oldest first.
 */
export function capacityShownIn(trials: readonly Trial[], kind: Trial['kind']): number {
  const recent = trials.slice(-RECENT.attempts);
  const refusals = recent.filter((trial) => trial.kind === kind).slice(-TELLING.refusals);
  const among = recent.filter(
    ({ isServed, order }) => isServed && order > (refusals[0]?.order ?? Infinity) && order < refusals.at(-1)!.order,
  );
  const isEnough = refusals.length === TELLING.refusals && among.length >= TELLING.successes;
  return isEnough ? capacityShownBy(refusals, among, TELLING.share, recent) : 0;
}

/** A limit on the attempts in flight in one scope, for a server that refuses only when it is full. */
export class Slots {
  readonly #inFlight: Set<Trial>;
  #limit = Infinity;
  #capacity = Infinity;
  #rounds = 0;
  #startedAtS = 0;
  #silenceS = LEAST_SILENCE_S;

  constructor(trials: readonly Trial[]) {
    this.#inFlight = new Set(trials.filter((trial) => !trial.kind));
  }

  get limit(): number {
    return this.#limit;
  }

  /** Every slot may be held by a long poll, so after a silence one more attempt goes all the same. */
  get nextAtS(): number {
    return this.#inFlight.size < this.#limit ? -Infinity : this.#startedAtS + this.#silenceS;
  }

  start(trial: Trial): void {
    this.#inFlight.add(trial);
    this.#startedAtS = trial.startedAtS;
  }

  finish(trial: Trial): void {
    const wasFull = this.#inFlight.size >= this.#limit;
    if (!this.#inFlight.delete(trial) || !trial.isServed) return;
    this.#silenceS = Math.max(LEAST_SILENCE_S, 2 * trial.tookS);
    if (!wasFull) return;
    this.#rounds += 1 / Math.max(LEAST_ROUND, 3 * this.#limit);
    this.#limit = this.#capacity + Math.floor(this.#rounds ** 3 * Math.max(1, this.#capacity / 20));
  }

  /** Takes the blame for a refusal that met a full server. Only if `isOverload` can that one refusal lower the limit. */
  explains(refused: Trial, trials: readonly Trial[], isOverload: boolean): boolean {
    if (companyOf(refused, trials) >= this.#limit) return true;
    const capacity = isOverload ? capacityMetBy(refused, trials) : capacityShownIn(trials, refused.kind);
    if (!capacity) return false;
    this.#limit = this.#capacity = capacity;
    this.#rounds = 0;
    return true;
  }
}
