import type { ValveRequestInit } from '@valve-fetch/core';
import { PATIENCE_MS, type Snapshot, type Source } from './source.ts';
import { decode, encode } from './wire.ts';

/** The valves of a process that runs `serveDevtools`, by its address. */
export function createRemoteSource(address: string): Source {
  const request = async (path: string, init?: RequestInit): Promise<string> => {
    // The page's fetch may be a valve's, which would show, retry and hold back these requests.
    const bypassing: ValveRequestInit = { ...init, signal: AbortSignal.timeout(PATIENCE_MS), valve: false };
    const response = await fetch(new URL(path, address), bypassing).catch((cause) =>
      Promise.reject(new Error('The process does not answer.', { cause })),
    );
    const text = await response.text();
    if (!response.ok) throw new Error(text);
    return text;
  };

  return {
    async read({ brief, stories, details }) {
      const search = new URLSearchParams();
      if (brief) search.set('brief', '');
      if (stories) search.set('stories', '');
      if (details === true) search.set('details', '');
      else if (details !== undefined) search.set('valve', details);
      return decode(await request(`snapshot?${search}`)) as Snapshot;
    },
    async send(command) {
      await request('command', {
        method: 'POST',
        // A page that is leaving ends its faults.
        keepalive: true,
        headers: { 'content-type': 'application/json' },
        body: encode(command),
      });
    },
  };
}
