import type { Snapshot, Source } from './source.ts';
import { decode, encode } from './wire.ts';

const PATIENCE_MS = 5000;

/** The valves of a process that runs `serveDevtools`, by its address. */
export function createRemoteSource(address: string): Source {
  const request = async (path: string, init?: RequestInit): Promise<string> => {
    const response = await fetch(new URL(path, address), { ...init, signal: AbortSignal.timeout(PATIENCE_MS) }).catch(
      (cause) => Promise.reject(new Error('The process does not answer.', { cause })),
    );
    const text = await response.text();
    if (!response.ok) throw new Error(text);
    return text;
  };

  return {
    async read({ stories, details }) {
      const search = new URLSearchParams();
      if (stories) search.set('stories', '');
      if (details === true) search.set('details', '');
      else if (details !== undefined) search.set('valve', details);
      return decode(await request(`snapshot?${search}`)) as Snapshot;
    },
    async send(command) {
      await request('command', {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: encode(command),
      });
    },
  };
}
