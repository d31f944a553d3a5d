import type { Section } from '../section.ts';
import { table } from '../table.ts';
import { type Contest, contest } from '../surprises/contest.ts';
import { KINDS } from '../surprises/kinds.ts';
import type { PlayerName } from '../worlds/players.ts';

const SEEDS = [1, 2, 3, 4, 5];
const NAMES: PlayerName[] = ['valveFetch', 'plain fetch', 'ky'];

const won = (plays: Contest[], name: PlayerName): number =>
  plays.filter(({ results }) => !results[name].misses.length).length;
const regrets = (plays: Contest[]): number =>
  plays.filter(({ faults }) => faults.some((fault) => fault.startsWith('REGRET'))).length;
const row = (title: string, plays: Contest[]): string[] => [
  title,
  ...NAMES.map((name) => `${won(plays, name)} of ${plays.length}`),
  `${regrets(plays)}`,
];

// `surprises/cli.ts` plays one kind and seed.
const section: Section = async (progress) => {
  const byKind = new Map<string, Contest[]>();
  for (const kind of KINDS) {
    progress(kind);
    byKind.set(kind, []);
    for (const seed of SEEDS) byKind.get(kind)!.push(await contest(kind, seed));
  }
  const all = [...byKind.values()].flat();
  const tableOf = (kinds: [string, Contest[]][]): string[][] => [
    ['Kind', ...NAMES, 'Regrets'],
    ...kinds.map(([kind, plays]) => row(kind, plays)),
    row(`all ${byKind.size} kinds`, all),
  ];
  const faulty = [...byKind].filter(([, plays]) => won(plays, 'valveFetch') < plays.length || regrets(plays));
  return {
    title: 'Surprises',
    page: `
\`apps/bench/src/surprises/kinds.ts\` describes further kinds of server and their bounds, played like [the worlds](#worlds).
They were written with no knowledge of valveFetch's controller, but it has since been mended for what they showed.
The table counts the runs within bounds, and names the kinds in which valveFetch has a miss or a regret.

${table(tableOf(faulty))}`,
    tables: [tableOf([...byKind])],
    targets: [{ goal: 'No regret', measured: `${regrets(all)}`, met: !regrets(all) }],
  };
};

export default section;
