import type { ValveRequestInit } from './options.ts';

export const REPORT = /* @__PURE__ */ Symbol.for('valve-fetch.report');

/** Emits `layer` events for one request. Its `id` is the `parent` of the calls made for that request. */
export type LayerReporter = ((layer: string, action: string) => void) & { id: number };

export type ReportedInit = ValveRequestInit & { [REPORT]?: LayerReporter };

/**
 * Tells listeners and devtools what a layer did with a request. Pass the `init` that the layer was given, and spread
 * it into any new one. Does nothing over a plain fetch, or while nobody listens.
 * @example reportLayer(init, 'cache', 'hit')
 */
export function reportLayer(init: ValveRequestInit | undefined, layer: string, action: string): void {
  (init as ReportedInit | undefined)?.[REPORT]?.(layer, action);
}
