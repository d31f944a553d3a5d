import type { Fetch } from '@valve-fetch/core';
import { type LayeredInit, PASSAGE, type Passage } from '../shared/passage.ts';
import { withoutPatience } from '../shared/patience.ts';
import { discard, type Outcome } from '../shared/responses.ts';
import type { Authorship, Backlog } from './backlog.ts';
import type { OutboxEntry } from './entry.ts';
import { type SendRequest, send } from './send.ts';
import { judge } from './verdict.ts';

/** What one replay did. */
export interface ReplayResult {
  /** Writes that the server accepted. */
  sent: number;
  /** Writes that were refused for good, and removed. */
  refused: number;
  /** The current owner's writes that are still stored. */
  waiting: number;
}

/** One pass over the stored writes. It sends them in order, up to the first whose fate is not proved. */
export class Replay {
  readonly result: ReplayResult = { sent: 0, refused: 0, waiting: 0 };
  /** The send that stopped it, if one did. */
  setback: Outcome | undefined;
  /** Whether any write is left, whoever's it is. */
  hasLeftovers = false;
  readonly #backlog: Backlog;
  readonly #next: Fetch;
  readonly #begin: () => Passage;

  constructor(backlog: Backlog, next: Fetch, begin: () => Passage) {
    this.#backlog = backlog;
    this.#next = next;
    this.#begin = begin;
  }

  async run(): Promise<this> {
    const { turns, lock, ledger, options } = this.#backlog;
    const first = await this.#backlog.first();
    const hasWork = first && !ledger.memoOf(first.id)?.hasCaller;
    const done = hasWork && (await turns.within(options.replayTimeoutS ?? 60, lock, () => this.#pass(true)));
    return done || this.#pass(false);
  }

  async #pass(maySend: boolean): Promise<this> {
    const backlog = this.#backlog;
    const { identity } = this.#begin();
    const passedOver: Authorship[] = [];
    for await (const entry of backlog.entries()) {
      if (backlog.isOwn(entry) && !backlog.isStranded(entry)) {
        // A user who has come meanwhile must not have a later write sent before one that was passed over.
        maySend &&= !passedOver.some((earlier) => backlog.isOwn(earlier));
        maySend &&= !identity.hasLeft && backlog.ledger.memoOf(entry.id)?.hasCaller === false;
        if (maySend && (await this.#settle(entry))) continue;
        // The send may have brought a token that shows the write to be another user's, which holds up nobody.
        if (backlog.isOwn(entry)) maySend = false;
      }
      if (!backlog.isOwn(entry)) passedOver.push({ owner: entry.owner, user: entry.user, url: entry.url });
      this.#leave(entry);
    }
    return this;
  }

  #leave(entry: OutboxEntry): void {
    const backlog = this.#backlog;
    this.hasLeftovers = true;
    if ((entry.owner ?? undefined) !== backlog.owner) return;
    if (!backlog.isOwn(entry)) return backlog.reportStuck(entry, "it was made with another user's token");
    if (backlog.isStranded(entry)) backlog.reportStuck(entry, 'its Authorization header did not outlive its page');
    this.result.waiting++;
  }

  /** Sends a write, and tells whether that was the end of it. */
  async #settle(entry: OutboxEntry): Promise<boolean> {
    const backlog = this.#backlog;
    const { replayTimeoutS, trustsRedirect } = backlog.options;
    const passage = this.#begin();
    const { identity } = passage;
    const lostSecret = backlog.lostSecrets(entry).length > 0;
    const init = this.#initOf(entry, passage);
    const request: SendRequest = (signal, body) => this.#next(entry.url, { ...init, body, signal });
    const outcome = await send(entry, identity, request, replayTimeoutS);

    const verdict = judge(entry, outcome, { lostSecret, trustsRedirect });
    if (verdict === 'accepted') {
      await backlog.accept(entry, outcome.response!);
      this.result.sent++;
    } else if (verdict === 'refused') {
      await backlog.refuse(entry, outcome.response);
      this.result.refused++;
    } else {
      discard(outcome.response);
      await backlog.keep(entry, verdict, outcome, identity.users.get(new URL(entry.url).origin));
      if (backlog.isOwn(entry)) this.setback = outcome;
    }
    return verdict === 'accepted' || verdict === 'refused';
  }

  #initOf({ id, method, headers, init, skipsAuth }: OutboxEntry, passage: Passage): LayeredInit {
    const { secrets = [] } = this.#backlog.ledger.memoOf(id) ?? {};
    const layers = skipsAuth && { layers: { auth: false } };
    return {
      ...init,
      ...layers,
      ...withoutPatience(init),
      method,
      headers: [...headers, ...secrets],
      [PASSAGE]: passage,
    };
  }
}
