import { clamp } from './clamp.ts';
import type { Trial } from './trial.ts';

/** The evidence that is acted on. Chance gives this much about once in 3,000 tries. */
export const CONVINCING = 8;

/** What one attempt says for, or against, real trouble: the logarithm of how much likelier trouble makes it. */
export interface Weights {
  readonly failed: number;
  readonly other: number;
}

/** `noise` is the share of attempts that fail by chance. In real trouble, at least half of the rest would fail too. */
export function weightsFor(noise: number): Weights {
  const troubled = (1 + noise) / 2;
  return { failed: Math.log(troubled / noise), other: Math.log((1 - troubled) / (1 - noise)) };
}

/** The newest attempts may be the trouble itself, so noise is measured on those before its first failure among these. */
const SUSPECT_ATTEMPTS = 64;
/** What is assumed of a server until it has shown how often it fails, and the bounds of what is believed. */
const NOISE = {
  throttled: { least: 0.04, assumed: 0.06, most: 0.1 },
  other: { least: 0.02, assumed: 0.25, most: 0.36 },
};
const ASSUMED_ATTEMPTS = 4;
/** Traffic is light up to this rate. A false alarm then costs little, and evidence comes slowly, so less is assumed. */
const LIGHT_REQ_PER_S = 15;
/** From this many times that rate, a false alarm leaves a backlog that takes seconds to clear. */
const VERY_HEAVY = 10;
/** Attempts closer together than this are one burst, and have no rate. */
const LEAST_SPAN_S = 0.01;

/**
 * How often the newest failure's kind comes by chance, and how much evidence it takes to say that this is more.
 * `trials` are newest first. A run counts as one failure: chance seldom makes runs, and trouble does.
 */
export function backgroundOf(trials: readonly Trial[], inFlight: number): { noise: number; needed: number } {
  const { kind, startedAtS } = trials[0]!;
  const { least, assumed, most } = NOISE[kind === 'throttled' ? kind : 'other'];
  const spanS = startedAtS - trials.at(-1)!.startedAtS;
  const heaviness = spanS > LEAST_SPAN_S ? trials.length / spanS / LIGHT_REQ_PER_S : 1;
  const kinds = trials.map((trial) => trial.kind);
  // A few attempts that are still in flight are no proof that the server seldom fails.
  const countsPending = trials.length >= 2 * SUSPECT_ATTEMPTS;
  // Where a false alarm would cost most, scattered failures need a longer clean record before them to stand out.
  const scattered = kinds.filter(
    (each, at) => at && at < SUSPECT_ATTEMPTS && each === kind && kinds[at - 1] !== kind,
  ).length;
  const assumedAttempts = ASSUMED_ATTEMPTS + (heaviness > VERY_HEAVY ? 2 * scattered : 0);
  let runs = assumed * assumedAttempts;
  let others = assumedAttempts + (heaviness < 1 ? ASSUMED_ATTEMPTS : 0);
  for (let at = kinds.lastIndexOf(kind, SUSPECT_ATTEMPTS) + 2; at < kinds.length; at++) {
    if (kinds[at] === kind || !(kinds[at] || countsPending)) continue;
    others++;
    if (kinds[at - 1] === kind) runs++;
  }
  // The more chances there are for a false alarm, the more it takes.
  const chances = Math.max(1, runs, Math.min(heaviness, trials.length), inFlight / 4);
  const generous = (runs + Math.sqrt(runs) - 1) / others;
  // Until something has been served, more failures may be on their way.
  const floor = kinds.includes('served') ? least : assumed;
  return { noise: clamp(floor, generous, most), needed: CONVINCING + Math.log(chances) };
}

/** The failures in a row that are beyond chance, where this share of attempts fail. */
export const tellingRun = (share: number): number => CONVINCING / -Math.log(share);
