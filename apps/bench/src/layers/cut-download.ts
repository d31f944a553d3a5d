import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Fetch } from '@valve-fetch/core';
import { liveMb, MB } from '../../../../packages/layers/test/support/large-body.ts';
import { startNginx } from '../limiters/proxies.ts';

export const CUT = { fileMb: 200, times: 5, afterMb: 35 };
const SAMPLE_EVERY_MB = 10;

export interface CutDownload {
  receivedMb: number;
  isIntact: boolean;
  cuts: number;
  /** The most that live memory grew. */
  peakMb: number;
}

function writeRandomFile(path: string): string {
  const hash = createHash('sha256');
  for (let megabyte = 0; megabyte < CUT.fileMb; megabyte++) {
    const chunk = randomBytes(MB);
    hash.update(chunk);
    appendFileSync(path, chunk);
  }
  return hash.digest('hex');
}

/** Passes TCP on to `origin`, and drops a connection that has carried `CUT.afterMb` if `mayCut` agrees. */
function createCutter(origin: string, mayCut: () => boolean): Server {
  return createServer((client) => {
    const upstream = connect(Number(new URL(origin).port), '127.0.0.1');
    const drop = (): void => [client, upstream].forEach((socket) => socket.destroy());
    client.on('error', drop).on('close', drop).pipe(upstream);
    upstream.on('error', drop).pipe(client);
    upstream.on('data', () => upstream.bytesRead > CUT.afterMb * MB && !client.destroyed && mayCut() && drop());
  });
}

/** Downloads a random file from nginx, over a line that is cut. */
export async function measureCutDownload(client: Fetch): Promise<CutDownload> {
  const root = mkdtempSync(join(tmpdir(), 'valve-bench-files-'));
  const expected = writeRandomFile(join(root, 'file'));
  const nginx = await startNginx({ root });
  const result = { receivedMb: 0, cuts: 0, peakMb: 0 };
  const cutter = createCutter(nginx.origin, () => result.cuts < CUT.times && !!++result.cuts);
  await once(cutter.listen(0, '127.0.0.1'), 'listening');

  const hash = createHash('sha256');
  const beforeMb = liveMb();
  let sampleAtMb = 1;
  try {
    for await (const chunk of (await client(`http://127.0.0.1:${(cutter.address() as AddressInfo).port}/file`)).body!) {
      hash.update(chunk);
      if ((result.receivedMb += chunk.length / MB) < sampleAtMb) continue;
      sampleAtMb += SAMPLE_EVERY_MB;
      result.peakMb = Math.max(result.peakMb, liveMb() - beforeMb);
    }
  } catch {
    // The hash tells.
  }
  cutter.close();
  await nginx.stop();
  rmSync(root, { recursive: true });
  return { ...result, isIntact: hash.digest('hex') === expected };
}
