import { type Applicant, type Obstacle, UNRANKED } from './admission.ts';
import { describeScope } from './scope.ts';

/** A line reaches no further than this, or else a busy resource would never be rid of it. */
const LONGEST_LINE = 32;
/** Writes go this far apart. If each waited for the last one's answer, a backlog would outlast its callers' timeouts. */
const HEAD_START_S = 0.05;
/** A refusal for a full queue passes this on as the time to wait, so it has to be finite. */
const LOOK_AGAIN_S = 1;

interface Place {
  readonly applicant: Applicant;
  /** How many writes lead from one that was waiting out an outage to this one. */
  readonly depth: number;
  /** Until when later writes wait for it. */
  untilS: number;
}

/**
 * A write that waits out an outage is sent long after it was made. If a later write to the same resource got through
 * first, the old one would undo it. So later ones wait their turn. There is a line only while one of its calls is live.
 */
export class WriteOrder {
  readonly #lines = new Map<string | undefined, Place[]>();

  /** The earlier write that this call has to wait for, if there is one. */
  obstacleOf(applicant: Applicant, nowS: number): Obstacle | undefined {
    const line = this.#lineOf(applicant);
    const earlier = line?.filter((place) => place.applicant.id < applicant.id && nowS < place.untilS).at(-1);
    if (!earlier || applicant.chosenPatienceS() === 0) return undefined;
    this.#join(applicant, earlier.depth + 1);
    const { untilS } = earlier;
    return {
      ...UNRANKED,
      answer: 'wait',
      reason: 'paused',
      forS: Math.min(untilS - nowS, LOOK_AGAIN_S),
      hold: { kind: 'stall', scope: describeScope(applicant.scope()), reason: 'an earlier write to this URL' },
      lane: `after ${earlier.applicant.id}`,
      isStale: () => earlier.untilS !== untilS,
    };
  }

  start(applicant: Applicant, nowS: number): void {
    const place = this.#placeOf(applicant);
    if (place) place.untilS = nowS + HEAD_START_S;
  }

  /** An attempt has failed. Unless it `wasAlone` in flight, others may be about to show that the server is only flaky. */
  fail(applicant: Applicant, isPatient: boolean, wasAlone: boolean): void {
    if (isPatient && wasAlone) this.#join(applicant, 0);
    const place = this.#placeOf(applicant);
    if (place) place.untilS = isPatient ? Infinity : -Infinity;
  }

  isAwaited(applicant: Applicant): boolean {
    return !!this.#placeOf(applicant) && this.#lineOf(applicant)!.at(-1)!.applicant !== applicant;
  }

  /** A call has ended. Returns whether others may have been waiting for it. */
  end(applicant: Applicant): boolean {
    const place = this.#placeOf(applicant);
    if (!place) return false;
    const line = this.#lineOf(applicant)!;
    place.untilS = -Infinity;
    line.splice(line.indexOf(place), 1);
    if (!line.length) this.#lines.delete(applicant.resource());
    return true;
  }

  #lineOf(applicant: Applicant): Place[] | undefined {
    return this.#lines.size ? this.#lines.get(applicant.resource()) : undefined;
  }

  #placeOf(applicant: Applicant): Place | undefined {
    return this.#lineOf(applicant)?.find((place) => place.applicant === applicant);
  }

  #join(applicant: Applicant, depth: number): void {
    const resource = applicant.resource();
    const line = this.#lineOf(applicant) ?? [];
    if (!resource || Math.max(line.length, depth) >= LONGEST_LINE || this.#placeOf(applicant)) return;
    line.push({ applicant, depth, untilS: Infinity });
    line.sort((one, other) => one.applicant.id - other.applicant.id);
    this.#lines.set(resource, line);
  }
}
