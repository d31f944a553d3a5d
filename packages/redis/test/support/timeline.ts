/** The machine's monotonic clock, which is the same in every process. */
export const machineMs = (): number => Number(process.hrtime.bigint()) / 1e6;

/** The most of these moments that any span of that length holds. */
export function mostInSpan(momentsMs: number[], spanMs: number): number {
  const sorted = momentsMs.toSorted((a, b) => a - b);
  let first = 0;
  return sorted.reduce((most, moment, last) => {
    while (moment - sorted[first]! >= spanMs) first++;
    return Math.max(most, last - first + 1);
  }, 0);
}

export function mostAtOnce(spans: [startMs: number, endMs: number][]): number {
  const during = (moment: number): number => spans.filter(([start, end]) => start <= moment && moment < end).length;
  return Math.max(...spans.map(([start]) => during(start)));
}
