import { readUpTo } from '../shared/bodies.ts';
import { secretParameters, withoutSecrets } from '../shared/credentials.ts';
import type { Outgoing } from '../shared/outgoing.ts';
import { randomId } from '../shared/random-id.ts';

/** A stored write. */
export interface OutboxEntry {
  version: 1;
  id: string;
  /** Milliseconds since 1970. */
  createdAtMs: number;
  /** What the `owner` option gave when the write was made. */
  owner: string | undefined;
  method: string;
  url: string;
  /** With the `Idempotency-Key`, and without credentials. */
  headers: [string, string][];
  body: Uint8Array<ArrayBuffer> | null;
  /** The parts of the init that say how a browser sends the request. */
  init: Pick<RequestInit, 'credentials' | 'mode' | 'redirect'>;
}

export interface EntrySettings {
  owner: string | undefined;
  maxBodyBytes: number;
  secretHeaders: readonly string[] | undefined;
}

/** Makes the entry for a write, and the headers for its first send, which alone may carry credentials. */
export async function toEntry(outgoing: Outgoing, settings: EntrySettings): Promise<[OutboxEntry, Headers]> {
  const { url, method, request } = outgoing;
  if (!url) throw new TypeError('valve-fetch: outbox() needs an http or https URL');
  const secret = url.username || url.password ? 'a password' : secretParameters(url)[0];
  if (secret) throw new TypeError(`valve-fetch: outbox() stores no credential, and this URL holds one (${secret})`);

  const headers = new Headers(outgoing.headers);
  if (!headers.get('idempotency-key')) headers.set('idempotency-key', randomId());
  // Encoded once, so that every send has the same bytes and, for a form, the same boundary.
  const source = outgoing.hasRequestBody ? request! : new Response(outgoing.init.body);
  const type = source.headers.get('content-type');
  if (type && !headers.has('content-type')) headers.set('content-type', type);
  // Throws on a request that could never be sent, and would block the outbox for good.
  void new Request(url, { method });

  const body = await readUpTo(source, settings.maxBodyBytes);
  if (!body) throw new RangeError(`valve-fetch: outbox() takes bodies of up to ${settings.maxBodyBytes} bytes`);
  const entry: OutboxEntry = {
    version: 1,
    id: randomId(),
    createdAtMs: Date.now(),
    owner: settings.owner,
    method,
    url: url.href,
    headers: withoutSecrets(headers, settings.secretHeaders),
    body: body.length ? body : null,
    init: {
      credentials: outgoing.field('credentials'),
      mode: outgoing.field('mode'),
      redirect: outgoing.field('redirect'),
    },
  };
  return [entry, headers];
}
