import { execSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * The folder of a package that `project` pins, outside the workspace, installed on first use.
 * With no bin links, no `node` package can take the place of the real one.
 */
export function pinnedPackage(project: string, name: string): string {
  const pins = readFileSync(join(project, 'package.json'), 'utf8');
  const installed = join(project, 'node_modules/.installed');
  if (!existsSync(installed) || readFileSync(installed, 'utf8') !== pins) {
    execSync('npm install --no-package-lock --no-bin-links --no-audit --no-fund', { cwd: project, stdio: 'inherit' });
    writeFileSync(installed, pins);
  }
  return join(project, 'node_modules', name);
}
