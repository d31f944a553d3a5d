import type { Applicant, Obstacle } from './admission.ts';
import { createQueue, type Queue } from './mechanisms/queue.ts';

export interface Waiter {
  readonly applicant: Applicant;
  /** The order of arrival. */
  readonly number: number;
}

interface Lane<T> {
  readonly queue: Queue<T>;
  /** What stopped the first in line, and until when. While that stands, the whole lane is passed over. */
  obstacle: Obstacle | undefined;
  untilS: number;
}

/** A shorter wait could be lost in rounding, and its lane would be asked again and again in the same instant. */
const LEAST_WAIT_S = 1e-6;

const priorityOf = (waiter: Waiter): number => waiter.applicant.settings.priority;

/**
 * The calls that wait for an attempt. Those behind the same holds share a lane, so that one scope's backlog is in no
 * other's way. There are never more lanes than calls.
 */
export class WaitingRoom<T extends Waiter> {
  readonly #lanes = new Map<string, Lane<T>>();
  /** For each waiter, the name of its lane and a function that takes it out. */
  readonly #places = new Map<T, [lane: string, leave: () => void]>();

  get size(): number {
    return this.#places.size;
  }

  has(waiter: T): boolean {
    return this.#places.has(waiter);
  }

  all(): T[] {
    return [...this.#places.keys()];
  }

  /** Puts a waiter in the lane for its obstacle. One that is there already keeps its place. */
  place(waiter: T, obstacle: Obstacle | undefined, nowS: number): void {
    const name = obstacle?.lane ?? '';
    const lane = this.#lanes.get(name) ?? { queue: createQueue<T>(), obstacle, untilS: 0 };
    lane.obstacle = obstacle;
    lane.untilS = nowS + Math.max(obstacle?.forS ?? 0, LEAST_WAIT_S);
    if (this.#places.get(waiter)?.[0] === name) return;
    this.remove(waiter);
    this.#lanes.set(name, lane);
    this.#places.set(waiter, [name, lane.queue.add(waiter, priorityOf(waiter))]);
  }

  remove(waiter: T): void {
    const place = this.#places.get(waiter);
    if (!place) return;
    const [name, leave] = place;
    this.#places.delete(waiter);
    leave();
    if (!this.#lanes.get(name)!.queue.size) this.#lanes.delete(name);
  }

  /** Of the lanes that may be able to move, the first in line: by priority, fewest turns, what it would show, and arrival. */
  next(nowS: number): T | undefined {
    let best: Lane<T> | undefined;
    for (const lane of this.#lanes.values()) {
      if (!isBlocked(lane, nowS) && (!best || isAhead(lane, best))) best = lane;
    }
    return best?.queue.first();
  }

  /** The last in each lane that may be able to move. */
  lastsInLine(nowS: number): T[] {
    return [...this.#lanes.values()].filter((lane) => !isBlocked(lane, nowS)).map(({ queue }) => queue.last()!);
  }

  /** Who has to go when there are too many: the last of the lowest priority, from the longest lane. */
  last(): T {
    const queues = Array.from(this.#lanes.values(), (lane) => lane.queue);
    queues.sort((one, other) => priorityOf(one.last()!) - priorityOf(other.last()!) || other.size - one.size);
    return queues[0]!.last()!;
  }

  obstacleOf(waiter: T): Obstacle | undefined {
    return this.#lanes.get(this.#places.get(waiter)![0])!.obstacle;
  }

  waitsFor(reason: Obstacle['reason']): boolean {
    return [...this.#lanes.values()].some(({ obstacle }) => obstacle?.reason === reason);
  }

  /** How many wait for nothing but the valve's own limits, and the seconds until another lane may join them. */
  outlook(nowS: number): { ready: number; changeInS: number } {
    let ready = 0;
    let changeInS = Infinity;
    for (const lane of this.#lanes.values()) {
      if (isBlocked(lane, nowS)) changeInS = Math.min(changeInS, lane.untilS - nowS);
      else ready += lane.queue.size;
    }
    return { ready, changeInS };
  }
}

function isBlocked({ obstacle, untilS }: Lane<unknown>, nowS: number): boolean {
  return !!obstacle && nowS < untilS && !obstacle.isStale();
}

function isAhead(lane: Lane<Waiter>, other: Lane<Waiter>): boolean {
  const [first, rival] = [lane.queue.first()!, other.queue.first()!];
  const urgencyOf = ({ obstacle }: Lane<Waiter>): number => (obstacle?.goesFirst() ? 1 : 0);
  const turnsOf = ({ obstacle }: Lane<Waiter>): number => obstacle?.turnsTaken() ?? 0;
  return (
    (priorityOf(first) - priorityOf(rival) ||
      turnsOf(other) - turnsOf(lane) ||
      urgencyOf(lane) - urgencyOf(other) ||
      rival.number - first.number) > 0
  );
}
