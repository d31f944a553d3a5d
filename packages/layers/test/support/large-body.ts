import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import type { Fetch } from '@valve-fetch/core';
import { withServer } from '../../../../support/with-server.ts';

export const MB = 2 ** 20;
export const BODY_MB = 256;
const SAMPLE_EVERY_MB = 32;

export interface Download {
  /** What each reader received. */
  megabytes: number[];
  /** The most that live memory grew. */
  peakMb: number;
  seconds: number;
  requests: number;
}

/** Cacheable, and with no Content-Length, so that no layer can know the size in advance. */
function respond(response: ServerResponse): void {
  const chunk = Buffer.alloc(MB / 16, 'x');
  response.writeHead(200, { 'cache-control': 'max-age=60' });
  Readable.from(Array(BODY_MB * 16).fill(chunk)).pipe(response);
}

/** Needs --expose-gc. The second collection waits for the buffers that the first set free. */
export function liveMb(): number {
  globalThis.gc!();
  globalThis.gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / MB;
}

/** Downloads 256 MB for `readers` callers at once, while `idlers` more hold a response and never read it. */
export function download(fetch: Fetch, readers: number, idlers = 0): Promise<Download> {
  return withServer(respond, async (url) => {
    const beforeMb = liveMb();
    const startMs = performance.now();
    let peakMb = 0;
    const responses = await Promise.all(Array.from({ length: readers + idlers }, () => fetch(url)));

    const read = async (response: Response, index: number): Promise<number> => {
      let megabytes = 0;
      let sampleAtMb = 1;
      for await (const chunk of response.body!) {
        megabytes += chunk.length / MB;
        if (index > 0 || megabytes < sampleAtMb) continue;
        sampleAtMb += SAMPLE_EVERY_MB;
        peakMb = Math.max(peakMb, liveMb() - beforeMb);
      }
      return megabytes;
    };
    const megabytes = await Promise.all(responses.slice(0, readers).map(read));
    const seconds = (performance.now() - startMs) / 1000;
    await Promise.all(responses.slice(readers).map((response) => response.body!.cancel()));
    return { megabytes, peakMb, seconds };
  });
}
