import { type Fetch, type Layer, reportLayer } from '@valve-fetch/core';
import { checkOptions } from '../shared/check-options.ts';
import { defineLayer, signedOut } from '../shared/define-layer.ts';
import { Outgoing } from '../shared/outgoing.ts';
import { discard, label, type Outcome, outcomeOf, unwrap, wasAborted } from '../shared/responses.ts';
import { createQueue, ignore, throwIfAborted, unlessAborted } from '../shared/waiting.ts';
import { AutoReplay } from './auto-replay.ts';
import { Backlog, isAnswered, type ReplayResult } from './backlog.ts';
import { type OutboxEntry, toEntry } from './entry.ts';
import { type OutboxOptions, RULES } from './options.ts';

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
 * Keeps failed writes that opt in with `layers: { outbox: true }`, and sends them later, in order. The caller of a
 * stored write gets a 202 for which `sourceOf(response)` is `'outbox'`.
 * @example createValveFetch({ use: [outbox({ store: indexedDbStore() })] })
 */
export function outbox(options: OutboxOptions = {}): OutboxLayer {
  checkOptions('outbox()', options, RULES);
  const { autoReplay = true, replayEveryS = 10, maxBodyBytes = 2 ** 20, secretHeaders } = options;
  const backlog = new Backlog(options);
  /** Writes go one at a time. Otherwise a later one could arrive while an earlier one is failing. */
  const inOrder = createQueue();
  let inner: Fetch | undefined;
  let auto: AutoReplay | undefined;

  async function replay(): Promise<ReplayResult> {
    if (!inner) throw new TypeError('valve-fetch: this outbox() is in no client, so it has no fetch to replay with');
    return backlog.replay(inner);
  }

  async function write(next: Fetch, outgoing: Outgoing): Promise<Response> {
    const { signal } = outgoing;
    const { era } = backlog;
    const owner = options.owner?.();
    const isSameUser = (): boolean => backlog.era === era && options.owner?.() === owner;
    const preparing = unlessAborted(signal, toEntry(outgoing, { owner, maxBodyBytes, secretHeaders }));
    preparing.catch(ignore);

    let begin!: () => void;
    const begun = new Promise<void>((resolve) => (begin = resolve));
    const result = inOrder(async () => {
      begin();
      const [entry, headers] = await preparing;
      // A store that cannot be read is no reason to keep a write from a healthy server.
      const isFirst = await backlog.isEmpty().catch(() => true);
      throwIfAborted(signal);
      let failure: Outcome | undefined;
      if (isFirst && isSameUser()) {
        // With no body in the init, fetch would take the Request's own, which has been read.
        const body = entry.body ?? (outgoing.hasRequestBody ? new Uint8Array() : null);
        failure = await outcomeOf(() => next(outgoing.input, outgoing.initWith({ headers, body })));
        if (isAnswered(failure) || wasAborted(failure, signal)) return unwrap(failure);
      }
      if (owner === undefined && !isSameUser()) return unwrap(failure ?? { error: signedOut() });

      discard(failure?.response);
      await backlog.add(entry, failure?.error);
      if (failure) auto?.later(failure);
      else auto?.soon();
      reportLayer(outgoing.init, 'outbox', 'stored');
      const receipt = new Response(null, { status: 202, statusText: 'Stored', headers: { 'outbox-id': entry.id } });
      return label(receipt, 'outbox', { url: entry.url });
    });
    // An abort ends the wait for a turn, but not the storing: a caller that is told "aborted" must not be replayed.
    result.catch(ignore);
    await unlessAborted(signal, begun);
    return result;
  }

  function onSignOut(origins: readonly string[], untilMs: number): Promise<void> {
    backlog.era++;
    return backlog.drop(origins, untilMs);
  }

  const layer = defineLayer({ name: 'outbox', meetAuth: (auth) => auth.signOutListeners.add(onSignOut) }, (next) => {
    if (inner) throw new TypeError('valve-fetch: an outbox() serves one client; make another for this one');
    inner = next;
    if (autoReplay) auto = new AutoReplay(backlog, replay, replayEveryS);
    return (input, init) => {
      const outgoing = new Outgoing(input, init);
      return outgoing.options.outbox && !outgoing.isRead ? write(next, outgoing) : next(input, init);
    };
  });

  return Object.assign(layer, {
    async replay() {
      const result = await replay();
      if (result.waiting) auto?.later(backlog.obstacle);
      return result;
    },
    async list() {
      const entries: OutboxEntry[] = [];
      for await (const entry of backlog.own()) entries.push(entry);
      return entries;
    },
    remove: (id: string) => backlog.store.remove(id),
    stop: () => auto?.stop(),
  });
}
