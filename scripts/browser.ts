// Finds or installs a browser for Playwright. As a command: tsx scripts/browser.ts [chromium | firefox]…
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium, firefox, type LaunchOptions } from '@playwright/test';

const BROWSERS = {
  chromium: {
    engine: chromium,
    // The shell is what Playwright itself runs, and opens a page with half the work.
    commands: ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'],
    debianPackage: 'chromium-headless-shell',
    installed: {},
  },
  // Playwright's usual protocol needs its own patched Firefox; this channel drives a stock one.
  firefox: {
    engine: firefox,
    commands: ['firefox-esr', 'firefox'],
    debianPackage: 'firefox-esr',
    installed: { channel: 'moz-firefox' },
  },
};

export type BrowserName = keyof typeof BROWSERS;

/** The first that runs: Ubuntu's browser packages may leave a script that only asks for a snap. */
function onPath(commands: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return commands
    .flatMap((command) => folders.map((folder) => join(folder, command)))
    .find((path) => existsSync(path) && spawnSync(path, ['--version']).status === 0);
}

function succeeds(command: string, ...args: string[]): boolean {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync(command, args, { stdio: 'inherit', env }).status === 0;
}

/** How to launch a browser that is here already: the one on PATH, else the one that Playwright downloaded. */
export function findBrowser(name: BrowserName): LaunchOptions | undefined {
  const { engine, commands, installed } = BROWSERS[name];
  const executablePath = onPath(commands);
  if (executablePath) return { ...installed, executablePath };
  return existsSync(engine.executablePath()) ? {} : undefined;
}

/** As `findBrowser`, but installs a missing one: Debian's package when root, else Playwright's download. */
export function ensureBrowser(name: BrowserName): LaunchOptions {
  const { debianPackage } = BROWSERS[name];
  if (!findBrowser(name) && process.getuid?.() === 0 && onPath(['apt-get'])) {
    console.log(`Installing ${debianPackage} with apt-get`);
    succeeds('apt-get', 'update', '-qq');
    succeeds('apt-get', 'install', '-y', '-qq', '--no-install-recommends', debianPackage);
  }
  if (!findBrowser(name)) {
    console.log(`Downloading Playwright's ${name}`);
    succeeds(process.execPath, createRequire(import.meta.url).resolve('@playwright/test/cli'), 'install', name);
  }
  const options = findBrowser(name);
  if (!options) throw new Error(`Could not find or install ${name}. Install it, put it on PATH and try again.`);
  return options;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const names = process.argv.slice(2);
  for (const name of names.length ? names : ['chromium']) {
    if (!Object.hasOwn(BROWSERS, name)) throw new Error(`Unknown browser "${name}": use chromium or firefox.`);
    console.log(`${name}: ${ensureBrowser(name as BrowserName).executablePath ?? "Playwright's download"}`);
  }
}
