// Checks that each relative link in the manual, and each link from an error to it, leads to a file and a heading.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { ROOT } from './workspace.ts';

const proseOf = (page: string): string => readFileSync(page, 'utf8').replace(/```[^]*?```/g, '');

/** As GitHub makes them. */
function anchorsOf(page: string): string[] {
  return Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading!
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function brokenLinks(file: string, pattern: RegExp, base = dirname(file)): string[] {
  return Array.from(proseOf(file).matchAll(pattern), ([, link]) => link!)
    .filter((link) => {
      const [path, anchor] = link.split('#');
      const target = path ? join(base, path) : file;
      return !existsSync(target) || (!!anchor && !anchorsOf(target).includes(anchor));
    })
    .map((link) => `${relative(ROOT, file)}: ${link} leads nowhere`);
}

const manual = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' }).filter((name) =>
  name.endsWith('.md'),
);
const pages = [join(ROOT, 'README.md'), ...manual.map((name) => join(ROOT, 'docs', name))];
const problems = [
  ...pages.flatMap((page) => brokenLinks(page, /\]\((?!https?:)([^)\s]+)\)/g)),
  ...brokenLinks(join(ROOT, 'packages/core/src/errors.ts'), /@see (\S+)/g, ROOT),
];
console.log(problems.join('\n') || `Every link in ${pages.length} pages leads somewhere.`);
process.exitCode = problems.length ? 1 : 0;
