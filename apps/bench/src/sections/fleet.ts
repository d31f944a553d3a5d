import { findRedis, startRedis } from '../../../../packages/redis/test/support/redis-server.ts';
import { measureLatency } from '../fleet/latency.ts';
import { type Fared, FOR_S, PROCESSES, playFleet, WORKERS } from '../fleet/learning.ts';
import { measureSideBySide, RELEASE } from '../fleet/releases.ts';
import { findNginx } from '../limiters/proxies.ts';
import { measureCircuit, measureConcurrency, measureRate } from '../fleet/processes.ts';
import type { Report, Section } from '../section.ts';

const TITLE = 'Fleets: one valve across processes';

const METHOD = `With no limits set, ${PROCESSES} processes each keep ${WORKERS} calls going for ${FOR_S} s, against a real nginx whose \`limit_req\`
answers with a bare 503. The least part is that of the process that was served least, over the mean. A process that is cut
off finds its connections refused, and is not scored.

With limits set, four processes, two on \`redis\` and two on \`ioredis\`, with clocks skewed by up to an hour, share one valve through a
\`redis-server\` on loopback. Each always has calls waiting. Times are read inside the work, on the machine's monotonic
clock. Use of a rate limit of N a second is one second over the mean time from a start to the Nth after it. Use of a
concurrency limit is the time spent in 50 ms calls, over the time that the slots offer.

For the circuit, one process opens it while two are under load and one is idle. The figure is the longest of ten rounds.

Added latency is the time from a call to the start of its work, far below the limit, one call at a time and in bursts.
All contenders use \`ioredis\` and take turns in five rounds. rate-limiter-flexible is \`RateLimiterRedis.consume\`, a fixed
window with no concurrency limit. Bottleneck has a reservoir and \`maxConcurrent\` on its \`ioredis\` datastore.`;

const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;
const ms = (value: number): string => `${value.toFixed(2)} ms`;

const LIMITS = [
  { perS: 50, burst: 20 },
  { perS: 50, burst: 0 },
];

async function measureLearning(
  redisPort: number,
  progress: (message: string) => void,
): Promise<Omit<Report, 'title' | 'method'>> {
  const rows: string[][] = [['No limits set', 'Succeeded', 'Rate used', 'Refusals', 'Least part']];
  const add = (title: string, { succeeded, used, refusals, leastPart }: Fared): void =>
    void rows.push([title, percent(succeeded), percent(used), `${refusals}`, percent(leastPart)]);
  const targets = [];
  for (const limit of LIMITS) {
    const title = `${limit.perS} a second, ${limit.burst ? `burst of ${limit.burst}` : 'no burst'}`;
    progress(title);
    const [apart, shared] = [await playFleet({ limit }), await playFleet({ limit, redisPort })];
    add(`${title}: not shared`, apart);
    add(`${title}: shared`, shared);
    targets.push({
      goal: `${title}: 99% succeed, 85% of the rate is used, half the refusals, and half a fair part for each`,
      measured: [shared.succeeded, shared.used, shared.refusals / apart.refusals, shared.leastPart]
        .map(percent)
        .join(', '),
      met:
        shared.succeeded >= 0.99 &&
        shared.used >= 0.85 &&
        shared.refusals <= apart.refusals / 2 &&
        shared.leastPart >= 0.5,
    });
  }
  progress('one process cut off');
  const cutOff = await playFleet({ limit: LIMITS[0]!, redisPort, hasCutOff: true });
  add('The first limit, shared, with one process cut off', cutOff);
  targets.push({
    goal: 'Beside a process that is cut off, no call is lost',
    measured: `${cutOff.lost} lost`,
    met: !cutOff.lost,
  });
  return { tables: [rows], targets };
}

async function measure(port: number, progress: (message: string) => void): Promise<Report> {
  const learning = await measureLearning(port, progress);
  progress('side by side with the release');
  const sideBySide = await measureSideBySide(port, 50);
  const rates = [];
  for (const limit of [20, 200, 2000]) {
    progress(`four processes at ${limit} a second`);
    rates.push({ limit, ...(await measureRate(port, limit)) });
  }
  progress('four processes at 20 at a time');
  const slots = { limit: 20, ...(await measureConcurrency(port, 20)) };
  progress('opening a circuit');
  const circuit = await measureCircuit(port);
  progress('added latency');
  const latencies = await measureLatency(port);

  const leastUsed = Math.min(...rates.map(({ used }) => used));
  const limits = [...rates, slots];
  return {
    title: TITLE,
    method: METHOD,
    tables: [
      ...learning.tables,
      [
        ['Limit', 'Most seen', 'Used', 'Parts of the four processes', 'Redis timeouts'],
        ...limits.map((row) => [
          `${row.limit} ${row === slots ? 'at a time' : 'a second'}`,
          `${row.most}`,
          percent(row.used),
          row.parts.map(percent).join(', '),
          `${row.outages}`,
        ]),
      ],
      [
        ['Added latency', 'One call, p50', 'One call, p99', 'Burst of 100, p50', 'Burst of 100, p99'],
        ...latencies.map(({ name, single, burst }) => [name, ...[...single, ...burst].map(ms)]),
      ],
      [
        ['After a circuit opens in one process', 'Time'],
        ['The last call starts in a busy one', ms(circuit.lastStartMs)],
        ['An idle one shows it', ms(circuit.openMs)],
      ],
    ],
    targets: [
      ...learning.targets,
      {
        goal: `A process of ${RELEASE} and one of today keep to one limit, and see each other's \`open()\``,
        measured: `${sideBySide.most} of 50, parted ${sideBySide.parts.map(percent).join(' and ')}; ${sideBySide.heard ? 'seen' : 'not seen'}`,
        met: sideBySide.most <= 50 && sideBySide.heard,
      },
      {
        goal: 'Four processes never exceed a limit together',
        measured: limits.map(({ most, limit }) => `${most} of ${limit}`).join(', '),
        met: limits.every(({ most, limit }) => most <= limit),
      },
      {
        goal: 'They use at least 95% of a rate limit',
        measured: `${percent(leastUsed)} or more`,
        met: leastUsed >= 0.95,
      },
      { goal: 'They use at least 95% of a concurrency limit', measured: percent(slots.used), met: slots.used >= 0.95 },
      {
        goal: 'A circuit opened in one process stops the others within 250 ms',
        measured: `last start after ${ms(circuit.lastStartMs)}; the idle one shows it after ${ms(circuit.openMs)}`,
        met: circuit.lastStartMs <= 250,
      },
    ],
  };
}

const fleet: Section = async (progress) => {
  if (!findRedis() || !findNginx()) throw new Error('The fleet section needs redis-server and nginx');
  const server = await startRedis();
  return measure(server.port, progress).finally(() => server.stop());
};

export default fleet;
