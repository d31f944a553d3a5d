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
