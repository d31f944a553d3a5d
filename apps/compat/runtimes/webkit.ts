// Playwright needs a WebKit of its own, so this drives the system's WebKitGTK by plain WebDriver.
import { spawn } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { ensureProgram } from '../../../support/find-program.ts';
import { freePort } from '../../../support/listen.ts';
import { type Result, sleep } from './check.ts';

const PROGRAMS = { WebKitWebDriver: 'webkit2gtk-driver', 'xvfb-run': 'xvfb', xauth: 'xauth' };
const START_MS = 60_000;
const VISIT_MS = 180_000;
/** The browser ends by then even if this process is killed. */
const LIFETIME_S = 600;

type Command = (path: string, body?: object) => Promise<unknown>;

function commandsTo(port: number): Command {
  return async (path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      ...(body && { method: 'POST', body: JSON.stringify(body) }),
      signal: AbortSignal.timeout(path.endsWith('/async') ? VISIT_MS + START_MS : START_MS),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebDriver ${path}: ${value.error}: ${value.message}`);
    return value;
  };
}

async function openSession(command: Command, hasExited: () => boolean): Promise<string> {
  for (const endMs = Date.now() + START_MS; !(await command('/status').catch(() => false)); await sleep(100)) {
    if (hasExited() || Date.now() > endMs) throw new Error('WebKitWebDriver did not start');
  }
  const capabilities = { alwaysMatch: { timeouts: { script: VISIT_MS } } };
  const { sessionId } = (await command('/session', { capabilities })) as { sessionId: string };
  return `/session/${sessionId}`;
}

/** Runs each of the `visits` that `script` puts on `window`, in a newly loaded page. */
async function runVisits(command: Command, session: string, script: string, origin: string): Promise<Result[]> {
  const results: Result[] = [];
  for (let visit = 0, count = 1; visit < count; visit++) {
    await command(`${session}/url`, { url: `${origin}/?visit=${visit}` });
    // As a script of the page, whose uncaught errors are not hidden from it.
    const load = `document.head.append(Object.assign(document.createElement('script'), { text: arguments[0] }));
      return visits.length;`;
    count = (await command(`${session}/execute/sync`, { script: load, args: [`(() => { ${script} })()`] })) as number;
    const run = `visits[${visit}]().then(arguments[0])`;
    results.push(...((await command(`${session}/execute/async`, { script: run, args: [] })) as Result[]));
  }
  return results;
}

/** Runs `script` in WebKit, on a display of its own and with a home inside `folder`. */
export async function runInWebKit(folder: string, script: string, origin: string): Promise<Result[]> {
  const packages = Object.values(PROGRAMS).join(' ');
  const missing = Object.keys(PROGRAMS).find((program) => !ensureProgram(program, packages));
  if (missing) throw new Error(`${missing} is not on PATH. Install it, as with \`apt-get install ${packages}\`.`);

  const port = await freePort();
  const home = mkdtempSync(join(folder, 'webkit-'));
  const driver = ['xvfb-run', '-a', 'WebKitWebDriver', '--host=127.0.0.1', `--port=${port}`];
  // In a process group of its own, so that the display, the driver and the browser end together.
  const child = spawn('timeout', [`${LIFETIME_S}`, ...driver], {
    detached: true,
    env: { PATH: process.env.PATH, HOME: home, TMPDIR: home, NO_AT_BRIDGE: '1' },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let log = '';
  for (const output of [child.stdout, child.stderr]) output.on('data', (chunk) => (log += chunk));
  child.on('error', (error) => (log += error));
  const closed = new Promise((resolve) => child.on('close', resolve));
  const signalGroup = (signal: NodeJS.Signals): void => {
    try {
      process.kill(-child.pid!, signal);
    } catch {}
  };

  try {
    const command = commandsTo(port);
    return await runVisits(command, await openSession(command, () => child.exitCode !== null), script, origin);
  } catch (error) {
    throw new Error(`${error}\n${log}`);
  } finally {
    // Asked first, so that the display removes its lock file.
    signalGroup('SIGTERM');
    await Promise.race([closed, new Promise((resolve) => setTimeout(resolve, 5000).unref())]);
    signalGroup('SIGKILL');
    for (const output of [child.stdout, child.stderr]) output.destroy();
  }
}
