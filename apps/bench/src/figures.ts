export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

/** By nearest rank: the least value that this share of the values does not exceed. */
export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1]!;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

export function whole(value: number): string {
  return Math.round(value).toLocaleString('en');
}

/** The median of each measure. They take turns, back and forth, so that a slow spell of the machine falls on all; a first round warms up. */
export async function inTurns(rounds: number, measures: (() => Promise<number>)[]): Promise<number[]> {
  const results = measures.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    const turns = [...measures.entries()];
    for (const [index, measure] of round % 2 ? turns.reverse() : turns) results[index]!.push(await measure());
  }
  return results.map((values) => median(values.slice(1)));
}
