import { readUpTo } from '../shared/bodies.ts';
import { inBrowser } from '../shared/browser.ts';
import { secretParameters, splitSecrets } from '../shared/credentials.ts';
import { hasIdempotencyKey } from '../shared/idempotency.ts';
import type { Outgoing } from '../shared/outgoing.ts';
import { randomId } from '../shared/random-id.ts';

/** Why a send left its write in the store. */
export type Obstacle = 'noAnswer' | 'failure' | 'unauthorized' | 'redirected' | 'conflict';

/** What the sends of a write have shown. */
export interface History {
  /** Sends that have ended. A valve's retries are part of one. */
  attempts?: number | undefined;
  /** Times are milliseconds since 1970. `sinceMs` is that of the first send in a row to meet this obstacle. */
  lastOutcome?:
    | {
        /** Why the last send left the write in the store. */
        obstacle: Obstacle;
        /** The status of its answer, if it had one. */
        status: number | undefined;
        /** When that send ended. */
        atMs: number;
        /** When this obstacle was first met. */
        sinceMs: number;
      }
    | undefined;
  /** Whose token the write had, if the token said. It is sent with no other user's. */
  user?: string | undefined;
}

/** A stored write. */
export interface OutboxEntry extends History {
  /** The version of the format. */
  version: 1;
  /** A UUID, which is also in the `Outbox-Id` header of the caller's 202. */
  id: string;
  /** Milliseconds since 1970. */
  createdAtMs: number;
  /** What the `owner` option gave when the write was made. */
  owner: string | undefined;
  /** The request's method. */
  method: string;
  /** The request's URL. */
  url: string;
  /** With the `Idempotency-Key`, and without credentials. */
  headers: [string, string][];
  /** The request's body, as the bytes that each send carries. */
  body: Uint8Array<ArrayBuffer> | null;
  /** The parts of the init that say how a browser sends the request. */
  init: Pick<RequestInit, 'credentials' | 'mode' | 'redirect'>;
  /** The names of the secret headers that it was made with. */
  withheld?: string[] | undefined;
  /** It was made with `layers: { auth: false }`. */
  skipsAuth?: boolean | undefined;
}

/** A write that is ready to be stored, and the headers that must not be. */
export interface Draft {
  entry: OutboxEntry;
  secrets: [string, string][];
}

export interface DraftSettings {
  owner: string | undefined;
  userAt(url: string): string | undefined;
  maxBodyBytes?: number | undefined;
  secretHeaders?: readonly string[] | undefined;
}

/** A browser drops these. Node's fetch throws. */
const UNSENDABLE_HEADER = /^(expect|keep-alive|transfer-encoding|upgrade)$/;

export function wantsToken({ skipsAuth, withheld }: Pick<OutboxEntry, 'skipsAuth' | 'withheld'>): boolean {
  return !skipsAuth && !withheld?.includes('authorization');
}

/** For a write that gets its 202 before fetch has seen it. */
export function checkSendable({ headers }: OutboxEntry): void {
  const [name] = headers.find(([name]) => UNSENDABLE_HEADER.test(name)) ?? [];
  if (name && !inBrowser()) throw new TypeError(`valve-fetch: fetch cannot send a request with the header "${name}"`);
}

export async function draftOf(outgoing: Outgoing, settings: DraftSettings): Promise<Draft> {
  const { owner, maxBodyBytes = 2 ** 20, secretHeaders } = settings;
  const { url, method, request } = outgoing;
  if (!url) throw new TypeError('valve-fetch: outbox() needs an http or https URL');
  const secret = url.username || url.password ? 'a password' : secretParameters(url)[0];
  if (secret) throw new TypeError(`valve-fetch: outbox() stores no credential, and this URL holds one (${secret})`);

  const headers = new Headers(outgoing.headers);
  if (!hasIdempotencyKey(headers)) headers.set('idempotency-key', randomId());
  // Encoded once, so that every send has the same bytes and, for a form, the same boundary.
  const source = outgoing.hasRequestBody ? request! : new Response(outgoing.init.body);
  const type = source.headers.get('content-type');
  if (type && !headers.has('content-type')) headers.set('content-type', type);
  const init = {
    credentials: outgoing.field('credentials'),
    mode: outgoing.field('mode'),
    redirect: outgoing.field('redirect'),
  };
  // Throws on a request that could never be sent, and would block the outbox for good.
  void new Request(url, { ...init, method });

  const { open, secret: secrets } = splitSecrets(headers, secretHeaders);
  const skipsAuth = outgoing.options.auth === false;
  const withheld = secrets.map(([name]) => name);
  const user = wantsToken({ skipsAuth, withheld }) ? settings.userAt(url.href) : undefined;
  const createdAtMs = Date.now();
  const body = await readUpTo(source, maxBodyBytes);
  if (!body) throw new RangeError(`valve-fetch: outbox() takes bodies of up to ${maxBodyBytes} bytes`);
  const entry: OutboxEntry = {
    version: 1,
    id: randomId(),
    createdAtMs,
    owner,
    method,
    url: url.href,
    headers: open,
    body: body.length ? body : null,
    init,
    attempts: 0,
    ...(user !== undefined && { user }),
    ...(withheld.length > 0 && { withheld }),
    ...(skipsAuth && { skipsAuth }),
  };
  return { entry, secrets };
}
