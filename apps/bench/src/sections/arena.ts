import { type Cell, drawChart } from '../arena/chart.ts';
import type * as Host from '../arena/host.ts';
import type { Run } from '../arena/load.ts';
import { type Check, holds } from '../arena/measures.ts';
import type * as Player from '../arena/player.ts';
import { AS_STATED, scenarios, titleOf } from '../arena/scenarios.ts';
import { CLIENT_SETUP, type ClientName, clients } from '../clients.ts';
import type { Section } from '../section.ts';
import { startWorker } from '../worker.ts';

const NAMES = (process.env.ARENA_CLIENTS?.split(',') ?? Object.keys(clients)) as ClientName[];
const SCENARIOS = scenarios(AS_STATED);

const SHORT: Record<string, string> = {
  'requests per call': 'req/call',
  'p95 of plain fetch': 'p95',
  'throughput of plain fetch': 'throughput',
  'the least time': 'least time',
  'of capacity on time': 'on time',
  'healthy succeed': 'succeed',
};

/** A fresh server and a fresh client, each in a process of its own. */
async function playOnSockets(name: ClientName, index: number): Promise<Run> {
  const host = await startWorker<typeof Host>(new URL('../arena/host.ts', import.meta.url));
  const player = await startWorker<typeof Player>(new URL('../arena/player.ts', import.meta.url));
  const origin = await host.open();
  await player.warmUp(origin);
  const epochMs = Date.now() + 100;
  await host.begin(index, epochMs);
  const run = await player.run(name, index, origin, epochMs);
  await Promise.all([player.stop(), host.stop()]);
  return run;
}

function figure({ value, unit, name }: Check): string {
  const amount = Number.isFinite(value) ? value.toFixed(unit === '%' ? 1 : 2) + unit : 'fails';
  return `${amount} ${SHORT[name] ?? name}`;
}

const goal = ({ atLeast, bound, unit, name }: Check): string => `${atLeast ? '≥' : '≤'} ${bound}${unit} ${name}`;

const section: Section = async (progress) => {
  const results: Check[][][] = [];
  for (const [index, scenario] of SCENARIOS.entries()) {
    const plain = await playOnSockets('plain fetch', index);
    const row: Check[][] = [];
    for (const name of NAMES) {
      const checks = scenario.judge(name === 'plain fetch' ? plain : await playOnSockets(name, index), plain);
      progress(`${index + 1}/${SCENARIOS.length} ${titleOf(scenario)}, ${name}: ${checks.map(figure).join(', ')}`);
      row.push(checks);
    }
    results.push(row);
  }

  const kinds = [...new Set(SCENARIOS.map(({ row }) => row))];
  const won = (column: number): number =>
    kinds.filter((kind) => SCENARIOS.every(({ row }, at) => row !== kind || results[at]![column]!.every(holds))).length;
  const scores = NAMES.map((name, column): [string, string] => [name, `${won(column)} of ${kinds.length}`]);
  const grid = SCENARIOS.map((scenario, at): [string, Cell[]] => [
    titleOf(scenario),
    results[at]!.map((checks) => ({ lines: checks.map(figure), met: checks.every(holds) })),
  ]);

  return {
    title: 'The arena',
    method: `
One untuned client against sick servers on real loopback sockets, with the server and the client in fresh processes for
each run. Calls arrive on schedule whether or not earlier ones were answered. A request is a call of the underlying
fetch, so refused connections count. Only in the overload row are clients given anything: its timeout and deadline.
A kind of server that is tried in two forms is won by meeting both. Each figure is one run. On a small machine the p95
ratios move by 10 to 20% between runs, so a peer's miss in the healthy or limited-route row may be noise.

![The arena as a grid; the same figures follow as a table](images/arena.svg)
${CLIENT_SETUP}`,
    tables: [
      [
        ['Scenario', 'Server and load', 'To win'],
        ...kinds.map((kind) => {
          const at = SCENARIOS.findIndex(({ row }) => row === kind);
          return [kind, SCENARIOS[at]!.summary, results[at]![0]!.map(goal).join(', ')];
        }),
      ],
      [
        ['Scenario', ...NAMES],
        ...grid.map(([title, cells]) => [
          title,
          ...cells.map(({ met, lines }) => `${met ? '✓' : '✗'} ${lines.join(', ')}`),
        ]),
        ['**kinds won**', ...scores.map(([, score]) => `**${score}**`)],
      ],
    ],
    targets: SCENARIOS.map((scenario, at) => {
      const ours = results[at]![0]!;
      return {
        goal: `${titleOf(scenario)}: ${ours.map(goal).join(', ')}`,
        measured: ours.map(figure).join(', '),
        met: ours.every(holds),
      };
    }),
    files: { 'arena.svg': drawChart(scores, grid) },
  };
};

export default section;
