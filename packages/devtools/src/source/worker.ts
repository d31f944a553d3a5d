import { type Ask, openWorkerChannel, randomId } from './channel.ts';
import { PATIENCE_MS, type Snapshot, type Source } from './source.ts';

export interface WorkerSource extends Source {
  close(): void;
}

/** The valves of a worker that has called `connectDevtools`, by the id in its greeting. */
export function createWorkerSource(id: string): WorkerSource {
  const waiting = new Map<string, (answer: { result: unknown } | { error: string }) => void>();
  const channel = openWorkerChannel(id, (message) => {
    if ('result' in message || 'error' in message) waiting.get(message.ticket)?.(message);
  });

  const request = (ask: Ask): Promise<unknown> =>
    new Promise((resolve, reject) => {
      const ticket = randomId();
      const timer = setTimeout(() => waiting.get(ticket)!({ error: 'The worker does not answer.' }), PATIENCE_MS);
      waiting.set(ticket, (answer) => {
        clearTimeout(timer);
        waiting.delete(ticket);
        if ('error' in answer) reject(new Error(answer.error));
        else resolve(answer.result);
      });
      channel.post({ ticket, ...ask });
    });

  return {
    read: (query) => request({ query }) as Promise<Snapshot>,
    send: (command) => request({ command }) as Promise<void>,
    close() {
      for (const settle of waiting.values()) settle({ error: 'The overlay has gone.' });
      channel.close();
    },
  };
}
