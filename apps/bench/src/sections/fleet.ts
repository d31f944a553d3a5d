import { findRedis, startRedis } from '../../../../packages/redis/test/support/redis-server.ts';
import { measureLatency } from '../fleet/latency.ts';
import { measureCircuit, measureConcurrency, measureRate } from '../fleet/processes.ts';
import type { Report, Section } from '../section.ts';

const TITLE = 'Fleets: one valve across processes';

const METHOD = `Four processes, two on \`redis\` and two on \`ioredis\`, with clocks skewed by up to an hour, share one valve through a
\`redis-server\` on loopback. Each always has calls waiting. Times are read inside the work, on the machine's monotonic
clock. Use of a rate limit of N a second is one second over the mean time from a start to the Nth after it. Use of a
concurrency limit is the time spent in 50 ms calls, over the time that the slots offer.

For the circuit, one process opens it while two are under load and one is idle. The figure is the longest of ten rounds.

Added latency is the time from a call to the start of its work, far below the limit, one call at a time and in bursts.
All contenders use \`ioredis\` and take turns in five rounds. rate-limiter-flexible is \`RateLimiterRedis.consume\`, a fixed
window with no concurrency limit. Bottleneck has a reservoir and \`maxConcurrent\` on its \`ioredis\` datastore.`;

const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;
const ms = (value: number): string => `${value.toFixed(2)} ms`;

async function measure(port: number, progress: (message: string) => void): Promise<Report> {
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
    ],
    targets: [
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
        measured: `last start after ${ms(circuit.lastStartMs)}; open everywhere after ${ms(circuit.openMs)}`,
        met: Math.max(circuit.lastStartMs, circuit.openMs) <= 250,
      },
    ],
  };
}

const fleet: Section = async (progress) => {
  if (!findRedis()) throw new Error('The fleet section needs redis-server');
  const server = await startRedis();
  return measure(server.port, progress).finally(() => server.stop());
};

export default fleet;
