import { checkOptions } from '../valve/check-options.ts';
import type { Engine } from '../valve/engine.ts';
import type { ValveSettings } from '../valve/options.ts';
import { override } from '../valve/publish-valve.ts';
import { createDispatch, TRAIL, type TrailedInit, trailOf } from './dispatch.ts';
import { FetchCall } from './fetch-call.ts';
import { REPORT, type ReportedInit } from './layer-report.ts';
import {
  type Fetch,
  type FetchLike,
  fetchDefaults,
  type HttpSettings,
  requestDefaults,
  type ValveFetchOptions,
  type ValveRequestInit,
} from './options.ts';
import { copyInit, freeze, freezeInit, type Input, labelOf, parseUrl, signalOf, urlOf } from './request.ts';
import { createValvePool } from './valve-pool.ts';

/** The type of a wrapped fetch: its own, with a `valve` key in the init. */
export type Valved<Wrapped extends FetchLike> = Wrapped extends typeof fetch
  ? Fetch
  : (
      input: Parameters<Wrapped>[0],
      init?: NonNullable<Parameters<Wrapped>[1]> & Pick<ValveRequestInit, 'valve'>,
    ) => ReturnType<Wrapped>;

export interface ValveFetch {
  /** Wraps any fetch. Short for `createValveFetch({ ...options, fetch })`. */
  <Wrapped extends FetchLike>(fetch: Wrapped, options?: Omit<ValveFetchOptions, 'fetch'>): Valved<Wrapped>;
  (input: string | URL | Request, init?: ValveRequestInit): Promise<Response>;
}

/**
 * Makes a fetch with options of its own. Each origin gets a valve, made on first use.
 * @example const api = createValveFetch({ name: 'api', maxReqPerSecond: 10, deadlineS: 30 });
 */
export function createValveFetch<Wrapped extends FetchLike = typeof fetch>(
  options?: ValveFetchOptions & { fetch?: Wrapped | undefined },
): Valved<Wrapped>;
export function createValveFetch(options: ValveFetchOptions = {}): Fetch {
  const defaults = fetchDefaults();
  const allowedPerRequest = requestDefaults();
  const known = { ...defaults, fetch: undefined, key: undefined, use: undefined };
  const { fetch: wrapped, key, use = [], ...valveOptions } = checkOptions(options, known);
  const valveFor = createValvePool(valveOptions, defaults);
  const dispatch = createDispatch(client, wrapped as Fetch | undefined);
  /** Most requests go where the last one went, and comparing a prefix is far cheaper than parsing a URL. */
  let lastOrigin = '';
  let lastPrefix: string | undefined;

  /** `undefined` for URLs that no server answers, such as `data:` and `blob:`. */
  function engineFor(input: Input, init: ValveRequestInit | undefined): Engine | undefined {
    const text = urlOf(input);
    if (lastPrefix && text.startsWith(lastPrefix)) return valveFor(lastOrigin);
    const url = parseUrl(text);
    if (!/^https?:$/.test(url.protocol)) return undefined;
    if (key) return valveFor(`${key(url, init ?? {})}`);
    lastOrigin = url.origin;
    lastPrefix = `${lastOrigin}/`;
    return valveFor(lastOrigin);
  }

  /** Takes our own keys out of an init that is ours to change. */
  function strip(init: ReportedInit | undefined): ReportedInit | undefined {
    if (init && 'valve' in init) delete init.valve;
    if (init?.[REPORT]) delete init[REPORT];
    return init;
  }

  function send(input: Input, given?: ReportedInit): Promise<Response> {
    try {
      const engine = given?.valve !== false && engineFor(input, given);
      if (!engine || !engine.settings.enabled) return dispatch(input, given && strip(copyInit(given)));

      const init = given ? strip(freezeInit(given)) : undefined;
      const hint = (init as { priority?: string } | undefined)?.priority;
      const priority = hint === 'high' ? 1 : hint === 'low' ? -1 : undefined;
      const overrides = priority ? { priority, ...given!.valve } : given?.valve;
      const own = engine.settings as ValveSettings & HttpSettings;
      const settings = overrides ? override(own, overrides, allowedPerRequest) : own;
      const call = new FetchCall(engine, settings, dispatch, freeze(input), init);
      return call.run(signalOf(input, init), given?.[REPORT]?.id) as Promise<Response>;
    } catch (error) {
      return Promise.reject(error);
    }
  }

  const layered = use.reduceRight<Fetch>((next, layer) => layer(next), send);

  async function sendThroughLayers(input: Input, init?: ReportedInit): Promise<Response> {
    const engine = engineFor(input, init);
    if (!engine?.observed()) return layered(input, init);
    const id = ++engine.registry.lastId;
    const report = (layer: string, action: string): void =>
      engine.emit({ type: 'layer', label: labelOf(input, init), layer, action }, id);
    return layered(input, { ...(init && copyInit(init)), [REPORT]: Object.assign(report, { id }) } as ReportedInit);
  }

  function client(input: Input, init?: TrailedInit): Promise<Response> {
    if (typeof input === 'function') return createValveFetch({ ...(init as object), fetch: input }) as never;
    const trail = trailOf(init);
    // A request that has come back to this client is in its valve already.
    if (trail) init = { ...(init && copyInit(init)), [TRAIL]: trail, ...(trail(client) && { valve: false }) };
    return (use.length && init?.valve !== false ? sendThroughLayers : send)(input, init);
  }

  return client;
}

/**
 * A drop-in for `fetch` that rides out flaky, overloaded, rate-limited and dead servers without making them worse.
 * @example const response = await valveFetch('https://api.example.com/users');
 */
export const valveFetch = /* @__PURE__ */ createValveFetch() as ValveFetch;
