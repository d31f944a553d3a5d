import { CircuitValveException, type Fetch, reportLayer } from '@valve-fetch/core';
import { signedOut } from '../shared/identity.ts';
import type { Outgoing } from '../shared/outgoing.ts';
import { withoutPatience } from '../shared/patience.ts';
import { discard, label, type Outcome, unwrap, wasAborted } from '../shared/responses.ts';
import { abortError, ignore, STALL_S, throwIfAborted, unlessAborted, within } from '../shared/waiting.ts';
import type { Backlog } from './backlog.ts';
import { checkSendable, type Draft, draftOf, type OutboxEntry, wantsToken } from './entry.ts';
import { type SendRequest, type Sent, send } from './send.ts';
import { isAnswered, isUnsendable, obstacleOf } from './verdict.ts';

/** A write that has been through the store's door, or has been turned away there. */
interface Admission extends Draft {
  /** Why it is not stored, if it is not. */
  trouble: { why: string; error?: unknown } | undefined;
  /** Its first send, or `undefined` if it gets none. */
  sending: Promise<Sent | undefined> | undefined;
}

const withoutLock = <Result>(task: () => Promise<Result>): Promise<Result> => task();

/** A write while its caller waits. It is stored, then sent if it is first in line, then removed or left for a replay. */
export class Write {
  /** The send that failed, if the write has been left for a replay after one. */
  setback: Outcome | undefined;
  readonly #backlog: Backlog;
  readonly #next: Fetch;
  readonly #outgoing: Outgoing;
  readonly #owner: string | undefined;
  readonly #timeoutsBefore: number;
  #storedId: string | undefined;

  constructor(backlog: Backlog, next: Fetch, outgoing: Outgoing) {
    this.#backlog = backlog;
    this.#next = next;
    this.#outgoing = outgoing;
    this.#owner = backlog.options.owner?.() ?? undefined;
    this.#timeoutsBefore = backlog.ledger.timeouts;
  }

  async run(): Promise<Response> {
    const { signal } = this.#outgoing;
    try {
      throwIfAborted(signal);
      const admission = await unlessAborted(signal, this.#admit());
      const outcome = await unlessAborted(signal, Promise.resolve(admission.sending));
      if (outcome && this.#isFinal(admission.entry, outcome)) return unwrap(outcome);
      await unlessAborted(signal, this.#noteUser(this.#named(admission.entry)));
      return this.#leave(admission, outcome);
    } finally {
      // The caller has an answer or an error, and so the write must not be replayed.
      await unlessAborted(signal, this.#withdraw()).catch(ignore);
    }
  }

  async #admit(): Promise<Admission> {
    const backlog = this.#backlog;
    const userAt = (url: string): string | undefined => backlog.authFor(url)?.user();
    const drafting = draftOf(this.#outgoing, { ...backlog.options, owner: this.#owner, userAt });
    drafting.catch(ignore);
    const admit = async (): Promise<Admission | undefined> => {
      const draft = await within(STALL_S, drafting);
      if (!draft) return undefined;
      const trouble = await this.#store(draft);
      // To wait for a turn is pointless behind a write that has failed and awaits a replay.
      const first = trouble ? undefined : await backlog.first().catch(ignore);
      const isHeldUp = first && first.attempts !== 0 && !backlog.ledger.memoOf(first.id)?.hasCaller;
      return { ...draft, trouble, sending: isHeldUp ? undefined : this.#sendInTurn(draft, !trouble) };
    };
    // A body that is slow to come loses its place in the line.
    return (await backlog.inOrder(admit)) ?? drafting.then(async () => (await backlog.inOrder(admit))!);
  }

  /** So that the writes in line for a store that hangs do not each wait for it in turn. */
  #isStoreStuck(): boolean {
    return this.#backlog.ledger.timeouts !== this.#timeoutsBefore;
  }

  async #store({ entry, secrets }: Draft): Promise<Admission['trouble']> {
    const backlog = this.#backlog;
    const { maxEntries = 1000 } = backlog.options;
    if (this.#isStoreStuck()) return { why: 'the store does not answer' };
    try {
      await backlog.sweep();
      if (this.#outgoing.signal?.aborted || this.#isOrphan()) return { why: 'it was given up' };
      this.#storedId = entry.id;
      this.#catchUpWithToken(entry);
      if (await backlog.ledger.add(entry, secrets, maxEntries)) return undefined;
      this.#storedId = undefined;
      return { why: `the outbox is full (${maxEntries} entries)` };
    } catch (error) {
      this.#storedId = undefined;
      return { why: 'the store failed', error };
    }
  }

  /** A token may have come while the body was read, or while earlier writes were stored. */
  #catchUpWithToken(entry: OutboxEntry): void {
    const user = wantsToken(entry) && this.#outgoing.identity.isSameUser && this.#backlog.authFor(entry.url)?.user();
    if (user) entry.user ??= user;
  }

  /** With the user that a token has named since it was stored. */
  #named(entry: OutboxEntry): OutboxEntry {
    const user = this.#backlog.ledger.memoOf(entry.id)?.history?.user;
    return user === undefined ? entry : { ...entry, user };
  }

  async #sendInTurn(draft: Draft, isStored: boolean): Promise<Sent | undefined> {
    const backlog = this.#backlog;
    const { signal, identity } = this.#outgoing;
    const sendIfFirst = async (): Promise<Sent | undefined> => {
      const isFirst = isStored ? (await backlog.first())?.id === draft.entry.id : await this.#isNoneWaiting();
      const entry = this.#named(draft.entry);
      const mayGo = isFirst && !signal?.aborted && !identity.hasLeft && backlog.isOwn(entry);
      return mayGo ? this.#send({ ...draft, entry }, isStored) : undefined;
    };
    try {
      return await backlog.turns.unlessStalled(isStored ? backlog.lock : withoutLock, sendIfFirst);
    } catch (error) {
      return void backlog.reportError(error);
    }
  }

  /** A store that fails is no reason to keep a write from a healthy server, unless others are known to come first. */
  async #isNoneWaiting(): Promise<boolean> {
    const backlog = this.#backlog;
    const fromMemory = (): boolean => !backlog.ledger.knowsOfWaiting(this.#owner);
    const fromStore = (first?: OutboxEntry): boolean => !first || !!backlog.ledger.memoOf(first.id)?.hasCaller;
    return this.#isStoreStuck() ? fromMemory() : backlog.first().then(fromStore, fromMemory);
  }

  /** The store is brought up to date within the turn, so that whoever is next finds it so. */
  async #send({ entry, secrets }: Draft, isStored: boolean): Promise<Sent> {
    const outgoing = this.#outgoing;
    const { identity } = outgoing;
    // With no body in the init, fetch would take the Request's own, which has been read.
    const noBody = outgoing.hasRequestBody ? new Uint8Array() : null;
    const headers = new Headers([...entry.headers, ...secrets]);
    const haste = isStored && withoutPatience(outgoing.init);
    const request: SendRequest = (signal, body) =>
      this.#next(outgoing.input, outgoing.initWith({ ...haste, headers, body: body ?? noBody, signal }));

    const controller = new AbortController();
    const stopListening = outgoing.onAbort((reason) => controller.abort(reason));
    const outcome = await send(entry, identity, request, this.#backlog.options.replayTimeoutS, controller);
    stopListening();
    const { response } = outcome;
    if (response?.body) outgoing.abortWith(controller, response.body);

    if (this.#isFinal(entry, outcome)) await this.#withdraw();
    else {
      await this.#backlog.keep(entry, obstacleOf(outcome), outcome, identity.users.get(outgoing.url!.origin));
    }
    return outcome;
  }

  /** Whether the caller gets this outcome. A write that was stopped by a change of user waits for its own. */
  #isFinal(entry: OutboxEntry, outcome: Sent): boolean {
    const { signal, identity } = this.#outgoing;
    const userChanged = identity.hasLeft || !this.#backlog.isOwn(this.#named(entry));
    if (isAnswered(outcome)) {
      const { status } = outcome.response!;
      // A retry may have met its own key, still in progress. Told of a conflict, the caller would make the write anew.
      return !(status === 401 && userChanged) && !(status === 409 && outcome.hasLostAnswer);
    }
    return isUnsendable(outcome) || !!signal?.aborted || (wasAborted(outcome, signal) && !userChanged);
  }

  /** A write that never got a token, as when one expires offline, is taken to be by the user of the last. */
  async #noteUser(entry: OutboxEntry): Promise<void> {
    const { identity, url } = this.#outgoing;
    const isKnown = entry.user !== undefined || identity.users.has(url!.origin);
    const user = !isKnown && wantsToken(entry) && identity.isSameUser && this.#backlog.authFor(entry.url)?.lastUser();
    if (user) await this.#backlog.record(entry, { user });
  }

  /** With no owner to wait for, a write could only be sent as the next user. */
  #isOrphan(): boolean {
    return this.#owner === undefined && (this.#outgoing.identity.hasLeft || this.#backlog.owner !== undefined);
  }

  /** Leaves the write for a replay, and makes the caller's receipt. */
  #leave({ entry, trouble }: Admission, outcome: Outcome | undefined): Response {
    if (this.#isOrphan()) return unwrap(outcome ?? { error: signedOut() });
    discard(outcome?.response);
    if (trouble) {
      const cause = trouble.error ?? outcome?.error;
      throw new CircuitValveException('STORE_UNAVAILABLE', 'outbox', `the write was not stored: ${trouble.why}`, {
        cause,
      });
    }
    const memo = this.#backlog.ledger.memoOf(entry.id);
    if (!memo) throw abortError('the write was removed from the outbox');
    if (!outcome) checkSendable(entry);

    memo.hasCaller = false;
    this.#storedId = undefined;
    this.setback = outcome;
    reportLayer(this.#outgoing.init, 'outbox', 'stored');
    const receipt = new Response(null, { status: 202, statusText: 'Stored', headers: { 'outbox-id': entry.id } });
    return label(receipt, 'outbox', { url: entry.url });
  }

  async #withdraw(): Promise<void> {
    const id = this.#storedId;
    this.#storedId = undefined;
    if (id) await this.#backlog.ledger.remove(id).catch((error) => this.#backlog.reportError(error));
  }
}
