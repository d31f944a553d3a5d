import { setMaxListeners } from 'node:events';
import { promisify } from 'node:util';
import { type Driver, type ScriptCall, wordsOf } from './driver.ts';
import { type CommandOptions, isCluster, sendToCluster } from './node-redis-cluster.ts';
import { watchState } from './node-redis-state.ts';
import { afterListening } from './time.ts';

export interface NodeRedisClient {
  eval(script: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
  evalSha(sha: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
}

/** What some versions and kinds of client have besides. */
interface Extras {
  isOpen: boolean;
  options: { legacyMode?: boolean };
  v4: NodeRedisClient;
  withCommandOptions(options: CommandOptions): NodeRedisClient;
  sendCommand(...args: unknown[]): Promise<unknown>;
}

type AnyClient = NodeRedisClient & Partial<Extras>;

/** Long enough for a client to have written a command, or to have found its socket dead. */
const WRITTEN_WITHIN_S = 0.01;

/** A way to send commands, and to take back those that have yet to be written. */
interface Lane {
  send: Driver['send'];
  unwritten: AbortController;
}

export function nodeRedisDriver(client: AnyClient): Driver {
  const obstacle = watchState(client);
  /** One for each bound script, since making one costs a good part of a round trip. */
  const lanes = new WeakMap<string[], Lane>();

  const laneFor = (keys: string[]): Lane => {
    if (!lanes.has(keys)) {
      const unwritten = new AbortController();
      setMaxListeners(0, unwritten.signal);
      lanes.set(keys, { unwritten, send: senderFor(client, { abortSignal: unwritten.signal }) });
    }
    return lanes.get(keys)!;
  };

  return {
    obstacle,
    // From version 5 on, a command is written a moment later. If the socket dies first, it would hold up `close()`.
    async send(call) {
      const { send, unwritten } = laneFor(call.keys);
      const timer = afterListening(() => {
        if (obstacle(call.keys[0]!) !== 'connecting') return;
        lanes.delete(call.keys);
        unwritten.abort();
      }, WRITTEN_WITHIN_S);
      try {
        return await send(call);
      } finally {
        clearTimeout(timer);
      }
    },
  };
}

function senderFor(client: AnyClient, options: CommandOptions): Driver['send'] {
  if (isCluster(client)) return (call) => sendToCluster(client, call, options);
  if (client.options?.legacyMode) return (call) => evaluate(client.v4!, call);
  if (takesCallbacks(client)) return (call) => promisify((done) => client.sendCommand!(wordsOf(call), done))();
  const view = client.withCommandOptions?.(options);
  return (call) => evaluate(client, call, view);
}

/** What `legacy()` returns has its commands as own properties. So has `v4`, but there `sendCommand` is one of them. */
function takesCallbacks(client: AnyClient): boolean {
  return Object.hasOwn(client, 'EVALSHA') && 'sendCommand' in client && !Object.hasOwn(client, 'sendCommand');
}

/** The method is the client's and not the view's, since a user may have wrapped it. */
function evaluate(client: NodeRedisClient, { by, script, keys, json }: ScriptCall, view = client): Promise<unknown> {
  return client[by === 'sha' ? 'evalSha' : 'eval'].call(view, script, { keys, arguments: [json] });
}
