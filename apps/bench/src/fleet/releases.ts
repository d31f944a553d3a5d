import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startWorker, type Worker } from '../../../../packages/redis/test/support/fleet.ts';
import { mostInSpan } from '../../../../packages/redis/test/support/timeline.ts';
import { ROOT } from '../../../../scripts/workspace.ts';

export const RELEASE = '404a254';

export interface SideBySide {
  most: number;
  parts: number[];
  /** Whether each saw the other's `open()`, and then its `close()`. */
  heard: boolean;
}

/** Writes the release's source into a folder, and gives a tsconfig that leads there. */
function checkOut(folder: string): string {
  const archive = execFileSync('git', ['archive', RELEASE, 'packages/core', 'packages/redis'], {
    cwd: ROOT,
    maxBuffer: 1e8,
  });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  const entryOf = (name: string) => [`@valve-fetch/${name}`, [join(folder, 'packages', name, 'src/index.ts')]];
  const compilerOptions = { paths: Object.fromEntries(['core', 'redis'].map(entryOf)) };
  const tsconfig = join(folder, 'tsconfig.json');
  writeFileSync(tsconfig, JSON.stringify({ compilerOptions, include: ['.', ROOT] }));
  return tsconfig;
}

async function hears(opener: Worker, listener: Worker): Promise<boolean> {
  const story = async (): Promise<boolean> => {
    await listener.ask('load', 1, 1, 10);
    await opener.ask('open');
    await listener.ask('until', 'open');
    await opener.ask('close');
    await listener.ask('until', 'closed');
    return true;
  };
  return Promise.race([story().catch(() => false), sleep(15_000, false, { ref: false })]);
}

/** One process of the release and one of today, with one limit. */
export async function measureSideBySide(port: number, limit: number): Promise<SideBySide> {
  const folder = mkdtempSync(join(tmpdir(), 'valve-bench-release-'));
  const setup = {
    kind: 'ioredis',
    port,
    valve: { name: 'side by side', maxReqPerSecond: limit, maxQueueSize: 1000 },
  } as const;
  const [released, current] = await Promise.all([startWorker(setup, checkOut(folder)), startWorker(setup)]);
  try {
    const loads = await Promise.all([released, current].map((worker) => worker.ask('load', 100, 5, 6000)));
    const starts = loads.flatMap(({ spans }) => spans.map(([startMs]) => startMs)).sort((a, b) => a - b);
    await sleep(1000);
    return {
      most: mostInSpan(starts, 1000),
      parts: loads.map(({ spans }) => spans.length / starts.length),
      heard: (await hears(released, current)) && (await hears(current, released)),
    };
  } finally {
    await Promise.all([released.kill(), current.kill()]);
    rmSync(folder, { recursive: true });
  }
}
