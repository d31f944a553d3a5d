import type { Fetch, Layer } from '@valve-fetch/core';
import { checkOptions } from '../shared/check-options.ts';
import { defineLayer } from '../shared/define-layer.ts';
import { Outgoing } from '../shared/outgoing.ts';
import { AutoReplay } from './auto-replay.ts';
import { Backlog } from './backlog.ts';
import type { OutboxEntry } from './entry.ts';
import { type OutboxOptions, RULES } from './options.ts';
import { Replay, type ReplayResult } from './replay.ts';
import { Write } from './write.ts';

/** The layer that `outbox()` makes. It serves one client. */
export interface OutboxLayer extends Layer {
  /** Sends the stored writes in order, up to the first that fails. */
  replay(): Promise<ReplayResult>;
  /** The current owner's stored writes, oldest first. */
  list(): Promise<OutboxEntry[]>;
  /** Gives up on a stored write. */
  remove(id: string): Promise<void>;
  /** Ends automatic replay, and with it the layer's timer and listener. */
  stop(): void;
}

/**
 * Stores the writes that opt in with `layers: { outbox: true }`, and sends them in order until the server answers. The
 * caller of a write that has to wait gets a 202 for which `sourceOf(response)` is `'outbox'`.
 * The devtools show such a write as `stored`.
 * @example createValveFetch({ use: [outbox({ store: indexedDbStore() })] })
 */
export function outbox(options: OutboxOptions = {}): OutboxLayer {
  checkOptions('outbox()', options, RULES);
  const backlog = new Backlog(options);
  const { witness } = backlog;
  let replay: (() => Promise<Replay>) | undefined;
  let auto: AutoReplay | undefined;

  async function write(next: Fetch, outgoing: Outgoing): Promise<Response> {
    const current = new Write(backlog, next, outgoing);
    try {
      return await current.run();
    } finally {
      if (current.setback) auto?.later(current.setback);
      else if (backlog.ledger.knowsOfWaiting(outgoing.identity.owner)) auto?.soon();
    }
  }

  const layer = defineLayer({ name: 'outbox', witness, overAuth: (auth) => backlog.meet(auth) }, (next, begin) => {
    if (replay) throw new TypeError('valve-fetch: an outbox() serves one client; make another for this one');
    replay = () => new Replay(backlog, next, begin).run();
    if (options.autoReplay !== false) auto = new AutoReplay(backlog, replay);
    return (input, init) => {
      auto?.start();
      const outgoing = new Outgoing(input, init);
      return outgoing.options.outbox && !outgoing.isRead ? write(next, outgoing) : next(input, init);
    };
  });

  return Object.assign(layer, {
    async replay() {
      if (!replay) throw new TypeError('valve-fetch: this outbox() is in no client, so it has no fetch to replay with');
      const { result, setback, hasLeftovers } = await replay();
      if (hasLeftovers) auto?.later(setback);
      return result;
    },
    async list() {
      const entries: OutboxEntry[] = [];
      for await (const entry of backlog.entries()) if (backlog.isOwn(entry)) entries.push(entry);
      return entries;
    },
    remove: (id: string) => backlog.ledger.remove(id),
    stop: () => auto?.stop(),
  });
}
