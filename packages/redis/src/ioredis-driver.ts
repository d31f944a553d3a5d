import { type EventEmitter, errorMonitor } from 'node:events';
import { closedError, type Driver } from './driver.ts';

export interface IoRedisClient {
  eval(script: string, keyCount: number, ...keysAndArguments: string[]): Promise<unknown>;
  evalsha(sha: string, keyCount: number, ...keysAndArguments: string[]): Promise<unknown>;
}

type Pipeline = Record<keyof IoRedisClient, (...args: unknown[]) => Pipeline> & {
  exec(): Promise<[[error: Error | null, reply: unknown]]>;
};

/** What a real client or cluster has besides. */
interface Extras extends Pick<EventEmitter, 'on'> {
  status: string;
  stream: { writable: boolean };
  options: { enableAutoPipelining?: boolean };
  connect(): Promise<void>;
  pipeline(): Pipeline;
}

const ON_THE_WAY = ['wait', 'connecting', 'connect', 'close', 'reconnecting', 'disconnecting'];

export function ioRedisDriver(client: IoRedisClient & Partial<Extras>): Driver {
  /** Redis's answer to a handshake that it turned down, such as WRONGPASS. */
  let refusal: Error | undefined;
  // A monitor, since a listener would keep ioredis from printing the errors that nobody handles.
  client.on?.(errorMonitor, (error: Error) => (refusal = error?.name === 'ReplyError' ? error : undefined));
  client.on?.('ready', () => (refusal = undefined));

  return {
    obstacle() {
      // With `lazyConnect`, this is what the first command would do.
      if (client.status === 'wait') client.connect?.().catch(() => {});
      if (client.status === 'end') return refusal ?? closedError();
      // The status stays `ready` for a moment after the socket has ended.
      const offline = ON_THE_WAY.includes(client.status ?? '') || client.stream?.writable === false;
      return offline ? (refusal ?? 'connecting') : undefined;
    },
    async send({ by, script, keys, json }) {
      const command = by === 'sha' ? 'evalsha' : 'eval';
      if (!(client.options?.enableAutoPipelining && client.pipeline)) {
        return client[command](script, keys.length, ...keys, json);
      }
      // An automatic pipeline lets `quit()` overtake it. In a 5.10 cluster it also takes the script for the key, and
      // then fails together with the user's commands. A pipeline of our own does neither.
      const pipeline = client.pipeline()[command](script, keys.length, ...keys, json);
      const [[error, reply]] = await pipeline.exec();
      if (error) throw error;
      return reply;
    },
  };
}
