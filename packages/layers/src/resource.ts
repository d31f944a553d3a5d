import { type Fetch, HttpStatusException, type ValveRequestInit, valveFetch } from '@valve-fetch/core';

type ResourceId = string | number | bigint;

type QueryValue = string | number | boolean;

/** A list repeats its name, and `undefined` leaves it out. */
type ResourceQuery = Record<string, QueryValue | readonly QueryValue[] | undefined>;

/** A JSON collection. Each method rejects with `HttpStatusException` unless the status is 2xx. */
export interface Resource<Item, Draft = Omit<Item, 'id'>> {
  /** `GET base?query` */
  list(query?: ResourceQuery, init?: ValveRequestInit): Promise<Item[]>;
  /** `GET base/id` */
  get(id: ResourceId, init?: ValveRequestInit): Promise<Item>;
  /** `POST base`. Gives `undefined` for an answer that is not JSON, as when an outbox has stored the write. */
  add(item: Draft, init?: ValveRequestInit): Promise<Item | undefined>;
  /** `PUT base/id`, unless `init` names another method. Gives `undefined` for an answer that is not JSON. */
  update(id: ResourceId, item: Draft, init?: ValveRequestInit): Promise<Item | undefined>;
  /** `DELETE base/id` */
  delete(id: ResourceId, init?: ValveRequestInit): Promise<void>;
}

/** No encoding protects `.` and `..`, and an empty or missing id would address the whole collection. */
function segmentOf(id: ResourceId): string {
  const isValid = typeof id === 'string' ? !/^\.{0,2}$/.test(id) : typeof id === 'bigint' || Number.isFinite(id);
  if (!isValid) throw new TypeError('valve-fetch: an id must be a number, or a string other than "", "." and ".."');
  return encodeURIComponent(`${id}`);
}

/**
 * A typed client for one JSON collection. The types are your word: answers are not validated. An id is percent-encoded,
 * and the ids `''`, `'.'` and `'..'` are refused.
 * @example const users = resource<User>('https://api.example.com/users');
 */
export function resource<Item, Draft = Omit<Item, 'id'>>(
  baseUrl: string | URL,
  fetch: Fetch = valveFetch,
): Resource<Item, Draft> {
  if (!(baseUrl instanceof URL || (baseUrl && typeof baseUrl === 'string')) || typeof fetch !== 'function') {
    throw new TypeError('valve-fetch: resource() needs a base URL and, if anything more, a fetch');
  }
  const [, path, search = ''] = /^([^?#]*)(\?[^#]*)?/.exec(`${baseUrl}`)!;
  const itemUrl = (id: ResourceId): string => `${path!.replace(/\/$/, '')}/${segmentOf(id)}${search}`;

  function listUrl(query: ResourceQuery = {}): string {
    const parameters = new URLSearchParams(search);
    for (const [name, values] of Object.entries(query)) {
      for (const value of [values ?? []].flat()) parameters.append(name, `${value}`);
    }
    return `${path}?${parameters}`.replace(/\?$/, '');
  }

  async function send(method: string, url: string, init: ValveRequestInit = {}, item?: Draft): Promise<Response> {
    const headers = new Headers(init.headers);
    const body = JSON.stringify(item);
    if (!headers.has('accept')) headers.set('accept', 'application/json');
    if (body && !headers.has('content-type')) headers.set('content-type', 'application/json');
    const response = await fetch(url, { method, body, ...init, headers });
    if (!response.ok) throw new HttpStatusException('resource', response);
    return response;
  }

  async function read<Value>(url: string, init?: ValveRequestInit): Promise<Value> {
    return JSON.parse(await (await send('GET', url, init)).text());
  }

  /** The status says that the write was made. To reject over its body would invite the caller to make it again. */
  async function write(...request: Parameters<typeof send>): Promise<Item | undefined> {
    const response = await send(...request);
    return response
      .text()
      .then(JSON.parse)
      .catch(() => undefined);
  }

  return {
    list: async (query, init) => read(listUrl(query), init),
    get: async (id, init) => read(itemUrl(id), init),
    add: async (item, init) => write('POST', listUrl(), init, item),
    update: async (id, item, init) => write('PUT', itemUrl(id), init, item),
    delete: async (id, init) => void (await write('DELETE', itemUrl(id), init)),
  };
}
