export type BackoffKind = 'exponential' | 'linear' | 'fixed';

/** The wait before retry number `retry` (from 1), in the unit of `base`. A list is taken as it is; its last entry repeats. */
export function backoff(
  retry: number,
  base: number | readonly number[],
  kind: BackoffKind,
  factor: number,
  max: number,
): number {
  if (typeof base !== 'number') return base[Math.min(retry, base.length) - 1] ?? 0;
  const growth = kind === 'fixed' ? 1 : kind === 'linear' ? retry : factor ** (retry - 1);
  // Growth overflows when retrying for ever, and 0 × Infinity is NaN.
  return base && Math.min(base * growth, max);
}
