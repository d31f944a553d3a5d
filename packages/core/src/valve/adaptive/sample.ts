/** How many attempts a sample looks back on. */
const DEPTH = 20;

/** Whether each of the latest attempts of some sort failed, oldest first. */
export type Sample = readonly boolean[];

export const extended = (sample: Sample, failed: boolean): Sample => [...sample, failed].slice(-DEPTH);

export const failuresIn = (sample: Sample): number => sample.filter(Boolean).length;

/** Whether at least this share failed, in at least this many runs that a success ended. */
export function keepsFailing(sample: Sample, share: number, runs: number): boolean {
  const endedRuns = sample.filter((failed, at) => !failed && sample[at - 1]).length;
  return endedRuns >= runs && failuresIn(sample) >= share * sample.length;
}
