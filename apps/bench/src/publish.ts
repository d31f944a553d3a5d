import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import type { Report } from './section.ts';

const docs = new URL('../../../docs/', import.meta.url);
const page = new URL('benchmarks.md', docs);

const INTRO = `# Benchmarks

\`npm run bench\` measures all of this and writes this page. \`npm run bench -- arena cost\` runs some sections, and
\`--dry\` prints the tables instead. It takes about an hour, and needs a quiet machine.
Peers run in the same run, and all traffic stays on loopback.
`;

function table([head, ...rows]: string[][]): string {
  return [head!, head!.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

function render(name: string, { title, method, tables }: Report): string {
  const machine = `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}`;
  return [`## ${title}`, method.trim(), ...tables.map(table), `\`npm run bench -- ${name}\` on ${machine}.`].join(
    '\n\n',
  );
}

/** Replaces one section of the page, and keeps the others as they were last measured. */
export function publish(name: string, report: Report): void {
  const [, ...pieces] = (existsSync(page) ? readFileSync(page, 'utf8') : '').split(/^<!-- section: (\S+) -->$/m);
  const sections = new Map<string, string>();
  for (let at = 0; at < pieces.length; at += 2) sections.set(pieces[at]!, pieces[at + 1]!.trim());
  sections.set(name, render(name, report));

  const body = [...sections.keys()].toSorted().map((key) => `<!-- section: ${key} -->\n${sections.get(key)}\n`);
  writeFileSync(page, [INTRO, ...body].join('\n'));
  for (const [file, content] of Object.entries(report.files ?? {}))
    writeFileSync(new URL(`images/${file}`, docs), content);
}
