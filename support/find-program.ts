import { execFileSync, spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

/** Debian keeps servers in /usr/sbin, which only root has on its PATH. */
export const SERVER_ENV = { ...process.env, PATH: `${process.env.PATH}${delimiter}/usr/sbin` };

/**
 * Debian starts a server as it installs it, and at every boot. A policy file forbids the first for as long as apt
 * runs, and disabling the service forbids the second.
 */
const INSTALL = `
  command -v "$1" && exit
  policy=/usr/sbin/policy-rc.d
  if [ ! -e $policy ]; then
    trap 'rm -f $policy' EXIT
    trap 'exit 1' HUP INT TERM
    printf '#!/bin/sh\\nexit 101\\n' > $policy && chmod +x $policy
  fi
  echo "$1 is missing. Installing the system packages $2 with apt-get." >&2
  apt-get update && apt-get install -y --no-install-recommends $2 || exit
  [ ! -e "/etc/init.d/$1" ] || update-rc.d "$1" disable`;

const onPath = (program: string): boolean =>
  spawnSync('sh', ['-c', 'command -v "$1"', 'sh', program], { env: SERVER_ENV }).status === 0;

/** Test files run side by side, so they take turns at apt. */
function install(program: string, debianPackage: string): void {
  try {
    execFileSync('flock', [join(tmpdir(), 'valve-fetch-apt.lock'), 'sh', '-c', INSTALL, 'sh', program, debianPackage], {
      env: { ...SERVER_ENV, DEBIAN_FRONTEND: 'noninteractive' },
      stdio: ['ignore', 'ignore', 'inherit'],
      timeout: 600_000,
    });
  } catch (error) {
    process.stderr.write(`Could not install ${debianPackage}: ${error}\n`);
  }
}

/** Whether a program is on PATH, after installing these Debian packages if it was not and we are root. */
export function ensureProgram(program: string, debianPackages: string): boolean {
  if (!onPath(program) && process.getuid?.() === 0) install(program, debianPackages);
  return onPath(program);
}

/** Finds a server, or installs Debian's when root. Without one it says so and returns false; in CI it throws. */
export function findProgram(program: string, { debian = program, brew = program } = {}): boolean {
  if (ensureProgram(program, debian)) return true;
  const message = `${program} is not on PATH. Install it, as with \`apt-get install ${debian}\` or \`brew install ${brew}\`.`;
  if (process.env.CI) throw new Error(message);
  process.stderr.write(`\n${'!'.repeat(100)}\nSKIPPING ALL THAT NEEDS ${program}\n${message}\n${'!'.repeat(100)}\n\n`);
  return false;
}
