// Writes api/<package>.md from the built declarations. With --check, fails instead when one is out of date.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { folderOf, manifestOf, PACKAGES, ROOT } from '../workspace.ts';
import { namesWithAny, reportOf } from './report.ts';
import { surfaceOf } from './surface.ts';

const problems: string[] = [];
mkdirSync(join(ROOT, 'api'), { recursive: true });

for (const name of PACKAGES) {
  const manifest = manifestOf(folderOf(name));
  const parts = [`# The public API of ${manifest.name}`, 'Written by `npm run api`. Do not edit it.'];
  for (const [path, target] of Object.entries(manifest.exports)) {
    if (typeof target === 'string') continue;
    const entry = posix.join(manifest.name, path);
    const surface = surfaceOf(join(folderOf(name), target.import.types));
    parts.push(reportOf(entry, surface));
    problems.push(...namesWithAny(surface).map((culprit) => `${entry}: the public type ${culprit} contains \`any\`.`));
  }

  const report = `${parts.join('\n\n')}\n`;
  const file = join(ROOT, 'api', `${name}.md`);
  if (!process.argv.includes('--check')) writeFileSync(file, report);
  else if (!existsSync(file) || readFileSync(file, 'utf8') !== report) {
    problems.push(`api/${name}.md is out of date. Run \`npm run api\`, read the diff and commit it.`);
  }
}

console.log(problems.join('\n') || 'The API reports are up to date, and no public type contains `any`.');
process.exitCode = problems.length ? 1 : 0;
