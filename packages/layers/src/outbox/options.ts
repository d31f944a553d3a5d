import { AMOUNT, BOOLEAN, FUNCTION, POSITIVE, type Rules, TEXTS, withMethods } from '../shared/check-options.ts';
import type { OutboxEntry } from './entry.ts';
import type { OutboxStore } from './store.ts';

export interface OutboxOptions {
  /** @default in memory, so lost when the page or process ends */
  store?: OutboxStore | undefined;
  /** Replays when a page loads or comes back online, and every `replayEveryS` while writes wait. @default true */
  autoReplay?: boolean | undefined;
  /** @default 10 */
  replayEveryS?: number | undefined;
  /** The longest wait for the answer to a replayed write. It then stays in the outbox. @default 60 */
  replayTimeoutS?: number | undefined;
  /** @default 1000 */
  maxEntries?: number | undefined;
  /** A write with a larger body is refused before it is sent. @default 1 MiB */
  maxBodyBytes?: number | undefined;
  /** Names the current user. Each write then waits for its own user, in place of being dropped at sign-out. */
  owner?: (() => string | undefined) | undefined;
  /** Headers to keep out of the store, beyond those whose names look like credentials. */
  secretHeaders?: readonly string[] | undefined;
  /** A stored write has been accepted. The body of the response can be read until this settles. */
  onSent?: ((entry: OutboxEntry, response: Response) => unknown) | undefined;
  /** A stored write has been refused for good, or dropped at sign-out, with no response. @default a console warning */
  onRefused?: ((entry: OutboxEntry, response: Response | undefined) => unknown) | undefined;
  /** A replay that nobody awaits has met a failing store, or a callback has thrown. @default a console warning */
  onError?: ((error: unknown) => void) | undefined;
}

export const RULES: Rules<OutboxOptions> = {
  store: /* @__PURE__ */ withMethods('add', 'entries', 'remove', 'exclusive'),
  autoReplay: BOOLEAN,
  replayEveryS: POSITIVE,
  replayTimeoutS: POSITIVE,
  maxEntries: AMOUNT,
  maxBodyBytes: AMOUNT,
  owner: FUNCTION,
  secretHeaders: TEXTS,
  onSent: FUNCTION,
  onRefused: FUNCTION,
  onError: FUNCTION,
};
