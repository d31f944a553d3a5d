// A short run of some rows of the cost section, for use while tuning: npx tsx apps/bench/src/cost/glance.ts signal add
import { whole } from '../figures.ts';
import { CALLS, type CallName } from './calls.ts';
import { raceCall, raceGuards } from './race.ts';

const ROUNDS = 15;

const all = [...Object.keys(CALLS), 'add'];
const chosen = process.argv.slice(2);
const unknown = chosen.find((row) => !all.includes(row));
if (unknown) {
  console.error(`No row is named "${unknown}". The rows are: ${all.join(', ')}.`);
  process.exit(2);
}

for (const row of chosen.length ? chosen : all) {
  const times = row === 'add' ? await raceGuards(ROUNDS) : await raceCall(row as CallName, ROUNDS);
  console.log(
    `${row} (ns): ${Object.entries(times)
      .map(([name, ns]) => `${name} ${whole(ns)}`)
      .join(' | ')}`,
  );
}
