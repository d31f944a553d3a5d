import type { Section } from '../section.ts';
import { type Contest, contest } from '../surprises/contest.ts';
import { KINDS } from '../surprises/kinds.ts';
import type { PlayerName } from '../worlds/players.ts';

const SEEDS = [1, 2, 3, 4, 5];
const NAMES: PlayerName[] = ['valveFetch', 'plain fetch', 'ky'];

const METHOD = `
Ten further kinds of server and traffic, on virtual time, each with ${SEEDS.length} seeds. They and their bounds were written
with no knowledge of the controller, which was then mended for what they showed, so they are no longer fresh.
\`apps/bench/src/surprises/kinds.ts\` describes each, and \`cli.ts\` beside it plays one. A regret is as in the worlds.`;

const won = (plays: Contest[], name: PlayerName): number =>
  plays.filter(({ results }) => !results[name].misses.length).length;
const regrets = (plays: Contest[]): number =>
  plays.filter(({ faults }) => faults.some((fault) => fault.startsWith('REGRET'))).length;
const row = (title: string, plays: Contest[]): string[] => [
  title,
  ...NAMES.map((name) => `${won(plays, name)} of ${plays.length}`),
  `${regrets(plays)}`,
];

const section: Section = async (progress) => {
  const byKind = new Map<string, Contest[]>();
  for (const kind of KINDS) {
    progress(kind);
    byKind.set(kind, []);
    for (const seed of SEEDS) byKind.get(kind)!.push(await contest(kind, seed));
  }
  const all = [...byKind.values()].flat();
  return {
    title: 'Surprises',
    method: METHOD,
    tables: [
      [['Kind', ...NAMES, 'Regrets'], ...Array.from(byKind, ([kind, plays]) => row(kind, plays)), row('all', all)],
    ],
    targets: [{ goal: 'No regret', measured: `${regrets(all)}`, met: !regrets(all) }],
  };
};

export default section;
