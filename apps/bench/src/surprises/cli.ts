import { parseArgs } from 'node:util';
import { contest } from './contest.ts';
import { KINDS } from './kinds.ts';
import { sceneOf } from './play.ts';
import { trace } from './trace.ts';

const USAGE = `Usage: npx tsx apps/bench/src/surprises/cli.ts [--kind KIND] [--seed 1] [--count 5] [--trace]
--trace plays one seed. Kinds: ${KINDS.join(', ')}.`;

const { values } = parseArgs({
  options: {
    kind: { type: 'string', default: '' },
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '5' },
    trace: { type: 'boolean' },
  },
});

const chosen = KINDS.filter((kind) => kind.includes(values.kind));
if (!chosen.length || !/^\d+$/.test(values.seed) || !/^\d+$/.test(values.count)) {
  console.error(
    `${chosen.length ? '--seed and --count take whole numbers.' : `No kind has "${values.kind}" in its name.`}\n${USAGE}`,
  );
  process.exit(2);
}
const seeds = Array.from({ length: values.trace ? 1 : +values.count }, (_, nth) => +values.seed + nth);

for (const kind of chosen)
  for (const seed of seeds) {
    const { results, faults } = await contest(kind, seed);
    console.log(`${kind} ${seed} ${JSON.stringify(sceneOf(kind, seed).numbers)} => ${faults.join('; ') || 'won'}`);
    for (const [name, { successes, calls, timeS, p95S, requests, misses }] of Object.entries(results))
      console.log(
        `  ${name.padEnd(12)}${misses.length ? 'lost' : 'won '} ${successes}/${calls} in ${timeS.toFixed(1)} s, p95 ${p95S.toFixed(2)} s, ${requests} requests`,
      );
    if (values.trace) console.log((await trace(kind, seed)).join('\n'));
  }
