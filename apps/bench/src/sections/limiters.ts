import { percent } from '../figures.ts';
import { LATENCY_S } from '../limiters/app.ts';
import type { CallerName } from '../limiters/caller.ts';
import { CUT_OFF, type Outcome, playRow } from '../limiters/play-row.ts';
import { findHaproxy, findNginx } from '../limiters/proxies.ts';
import { ROWS, type Row } from '../limiters/rows.ts';
import type { Section, Target } from '../section.ts';

const NAMES: CallerName[] = process.env.PEERS === '0' ? ['valveFetch'] : ['valveFetch', 'plain fetch', 'ky'];
const CHOSEN = ROWS.filter(({ title }) => title.includes(process.env.LIMITER_ROWS ?? ''));

function describe({ job, longestP95S }: Row, outcome: Outcome): string {
  const figures = [
    `${percent(outcome.succeeded)} in ${outcome.timesLeast.toFixed(2)}×`,
    `${outcome.requestsACall.toFixed(2)} req/call`,
    longestP95S && `p95 ${outcome.p95S.toFixed(2)} s`,
    job.writes && `${outcome.lost} lost, ${outcome.writesHandledTwice} written twice`,
  ];
  return figures.filter(Boolean).join(', ');
}

function targetOf(row: Row, ours: Outcome): Target {
  const { title, job, mustSucceed = 0.99, longestP95S = Infinity } = row;
  const goals = [
    `${100 * mustSucceed}% succeed`,
    'at most 2× the least time',
    row.longestP95S && `p95 at most ${longestP95S.toFixed(2)} s`,
    job.writes && 'no write handled twice',
  ];
  return {
    goal: `${title}: ${goals.filter(Boolean).join(', ')}`,
    measured: describe(row, ours),
    met: ours.succeeded >= mustSucceed && ours.timesLeast <= 2 && ours.p95S <= longestP95S && !ours.writesHandledTwice,
  };
}

const section: Section = async (progress) => {
  if (!CHOSEN.length) throw new Error(`No row has "${process.env.LIMITER_ROWS}" in its title`);
  if (!findNginx() || !findHaproxy()) throw new Error('The limiters section needs nginx and haproxy');
  const cells: string[][] = [];
  const targets: Target[] = [];
  for (const row of CHOSEN) {
    const outcomes: Outcome[] = [];
    for (const name of NAMES) {
      outcomes.push(await playRow(row, name));
      progress(`${row.title}, ${name}: ${describe(row, outcomes.at(-1)!)}`);
    }
    cells.push([row.title, ...outcomes.map((outcome) => describe(row, outcome))]);
    targets.push(targetOf(row, outcomes[0]!));
  }

  return {
    title: 'Real limiters',
    method: `
valveFetch with no options, plain fetch and ky with its defaults call real servers on loopback, which the benchmark starts
afresh for each run. As root on Debian it installs nginx and HAProxy if they are missing. The app answers in ${LATENCY_S * 1000} ms.
Each cell is one run: the share of calls that succeed, the time as a multiple of the least that the limit allows, and the
requests for each call. A client that gives up early takes less than the least time. With four clients, the share and the
time are those of the one that fared worst. A run is cut off at ${CUT_OFF} times the least time, and calls that are still open have
failed. With \`--dry\`, \`LIMITER_ROWS=nginx\` runs the rows with that in their title, and \`PEERS=0\` runs only valveFetch.`,
    tables: [
      [['Row', 'Server and load'], ...CHOSEN.map(({ title, summary }) => [title, summary])],
      [['Row', ...NAMES], ...cells],
    ],
    targets,
  };
};

export default section;
