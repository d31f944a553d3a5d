import { type ScriptCall, wordsOf } from './driver.ts';
import { hashSlot } from './hash-slot.ts';

export interface CommandOptions {
  abortSignal: AbortSignal;
}

interface NodeClient {
  isOpen: boolean;
  isReady?: boolean;
  sendCommand(words: string[], options: CommandOptions): Promise<unknown>;
}

interface Cluster {
  /** Version 4 keeps a promise in place of a node's client until that has connected. */
  slots: ({ master: { client?: NodeClient | Promise<unknown> } } | undefined)[];
  _keyPrefix?: string | Buffer;
  sendCommand(key: string, readOnly: boolean, words: string[], options: CommandOptions): Promise<unknown>;
}

export const isCluster = (client: object): client is Cluster => 'masters' in client && 'slots' in client;

const prefixed = (cluster: Cluster, key: string): string => `${cluster._keyPrefix ?? ''}${key}`;

/** Each node has a queue of its own, and one may be down while the rest are well. */
export function isNodeReady(cluster: Cluster, key: string): boolean {
  const master = cluster.slots[hashSlot(prefixed(cluster, key))]?.master;
  if (!master || master.client instanceof Promise) return false;
  // A node with no open client queues nothing: the command makes the cluster connect, or fails at once.
  return !master.client?.isOpen || master.client.isReady !== false;
}

/**
 * Goes straight to the key's node, and through the cluster only if that is not it. The cluster finds a node some ticks
 * later, when a program that has finished has closed it. In version 4, its `eval` also picks the node at random.
 */
export async function sendToCluster(cluster: Cluster, call: ScriptCall, options: CommandOptions): Promise<unknown> {
  const keys = call.keys.map((key) => prefixed(cluster, key));
  const words = wordsOf({ ...call, keys });
  const node = cluster.slots[hashSlot(keys[0]!)]?.master.client;
  try {
    if (node && 'isOpen' in node && node.isOpen) return await node.sendCommand(words, options);
  } catch (error) {
    if (!/^(MOVED|ASK) /.test((error as Error).message)) throw error;
  }
  return cluster.sendCommand(keys[0]!, false, words, options);
}
