import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { publish } from './publish.ts';
import type { Report } from './section.ts';

const folder = new URL('sections/', import.meta.url);
const all = readdirSync(folder).map((file) => file.replace(/\.ts$/, ''));
const args = process.argv.slice(2).filter((arg) => arg !== '--');
const dry = args.includes('--dry');
const chosen = args.filter((arg) => arg !== '--dry');

const unknown = chosen.find((name) => !existsSync(new URL(`${name}.ts`, folder)));
if (unknown) {
  console.error(`No section is named "${unknown}". Usage: npm run bench -- [--dry] [${all.join(' | ')}]…`);
  process.exit(2);
}

/** In a fresh process, so that one section's heap and compiled code do not sway the next. */
async function runSection(name: string): Promise<Report> {
  const child = fork(new URL('run-section.ts', import.meta.url), [name], {
    execArgv: [...process.execArgv, '--expose-gc'],
  });
  let report: Report | undefined;
  child.on('message', (message) => (report = message as Report));
  await once(child, 'close');
  if (!report) throw new Error(`The "${name}" section ended without a report`);
  return report;
}

const names = chosen.length ? chosen : all;
for (const [index, name] of names.entries()) {
  console.log(`\n[${index + 1}/${names.length}] ${name}`);
  const report = await runSection(name);
  if (!dry) publish(name, report);
  for (const [head, ...rows] of report.tables)
    console.table(rows.map((row) => Object.fromEntries(row.map((cell, at) => [head![at], cell]))));
  for (const { goal, measured, met } of report.targets)
    console.log(`  ${met ? 'met   ' : 'MISSED'} ${goal}: ${measured}`);
}
if (!dry) console.log('\nWrote docs/benchmarks.md');
