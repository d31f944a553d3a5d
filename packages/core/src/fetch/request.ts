import type { ValveRequestInit } from './options.ts';

export type Input = string | URL | Request;

/** The input as a Request, if it is one: ours or another library's. */
export function asRequest(input: Input): Request | undefined {
  return typeof (input as Request | undefined)?.url === 'string' ? (input as Request) : undefined;
}

export function urlOf(input: Input): string {
  return typeof input === 'string' ? input : (asRequest(input)?.url ?? `${input}`);
}

/** Stands in for the origin of a URL that only the wrapped fetch can make sense of, such as a mock's relative one. */
const NOWHERE = 'http://relative.invalid';

export function parseUrl(url: string): URL {
  try {
    return new URL(url, globalThis.document?.baseURI ?? globalThis.location?.href ?? NOWHERE);
  } catch {
    return new URL(NOWHERE);
  }
}

export function methodOf(input: Input, init: RequestInit | undefined): string {
  return `${init?.method ?? asRequest(input)?.method ?? 'GET'}`.toUpperCase();
}

/** The method and the URL, without credentials, query or fragment. */
export function labelOf(input: Input, init: RequestInit | undefined): string {
  const { origin, pathname } = parseUrl(urlOf(input));
  return `${methodOf(input, init)} ${origin}${pathname}`;
}

export function signalOf(input: Input, init: RequestInit | undefined): AbortSignal | null | undefined {
  return init?.signal === undefined ? asRequest(input)?.signal : init.signal;
}

/** A web stream, a Node stream or any other source that can be read only once. */
export function isStream(body: unknown): boolean {
  return typeof body === 'object' && !!body && ('getReader' in body || Symbol.asyncIterator in body || 'pipe' in body);
}

/** A copy of a URL or a body that its owner could change. */
export function freeze<T>(value: T): T {
  if (typeof value !== 'object') return value;
  if (value instanceof URL || value instanceof URLSearchParams)
    return new (value.constructor as new (from: T) => T)(value);
  if (value instanceof ArrayBuffer) return value.slice(0) as T;
  if (ArrayBuffer.isView(value)) {
    const bytes = value.buffer.slice(value.byteOffset, value.byteOffset + value.byteLength);
    return new Uint8Array(bytes) as T;
  }
  // React Native's FormData cannot be read back.
  if (!(value instanceof FormData && value.forEach)) return value;
  const form = new FormData();
  value.forEach((entry, name) => form.append(name, entry));
  return form as T;
}

/** A shallow copy. Fetch reads inherited keys too, as when a Request is passed as the init. */
export function copyInit(init: ValveRequestInit): ValveRequestInit {
  const copy: Record<string, unknown> = { ...init };
  if (init.constructor !== Object || Object.getPrototypeOf(init) !== Object.prototype) {
    for (const source of [init, Request.prototype])
      for (const key in source) if (key in init) copy[key] = (init as typeof copy)[key];
  }
  return copy;
}

/** Plain fetch reads its arguments at once. A queued or retried request must not see what the caller changes later. */
export function freezeInit(init: ValveRequestInit): ValveRequestInit {
  const frozen = copyInit(init);
  const { headers, body } = frozen;
  if (body) frozen.body = freeze(body);
  if (headers && typeof headers === 'object') {
    if (!(Symbol.iterator in headers)) frozen.headers = { ...headers };
    else if (headers instanceof Headers) frozen.headers = new Headers(headers);
    else frozen.headers = Array.from(headers as Iterable<string[]>, (pair) => [...pair] as [string, string]);
  }
  return frozen;
}

/** Whether a request can never be sent, as with a bad URL or a GET with a body. Error messages differ by engine; this does not. */
export function isMistake(input: Input, init: RequestInit | undefined): boolean {
  const body = init?.body ?? asRequest(input)?.body;
  // A stand-in, so that the real body is not consumed.
  const standIn =
    body == null ? null : (init?.body as ReadableStream | undefined)?.getReader ? new ReadableStream() : '';
  try {
    const method = init?.method ?? asRequest(input)?.method;
    return !new Request(urlOf(input), { ...init, method, signal: null, body: standIn });
  } catch {
    return typeof Request === 'function';
  }
}
