import { answerPages } from './source/answer-pages.ts';

/** On `globalThis`, so that a module that is hot-reloaded still finds the connection that it made before. */
const CONNECTED = Symbol.for('valve-fetch.devtools.worker');

/**
 * In a Web Worker or a Service Worker: records its valves, and shows them in the overlay of the pages of its origin.
 * Returns a function that undoes that. Does nothing anywhere else, or under a bundler's production condition. The
 * worker's own message handlers hear nothing of it. When the worker stops, its cards go after about 5 s, and the calls
 * that the overlay had copied stay.
 * @param label What marks this worker's valves. By default it is the worker's `name`, or else its kind.
 * @example connectDevtools();
 */
export function connectDevtools(label?: string): () => void {
  if (label !== undefined && !(typeof label === 'string' && label)) {
    throw new TypeError('valve-fetch: connectDevtools takes a label as text, or nothing');
  }
  if (!('WorkerGlobalScope' in globalThis && 'BroadcastChannel' in globalThis)) return () => {};
  const scope = globalThis as { [CONNECTED]?: () => void; name?: unknown };
  scope[CONNECTED]?.();
  const kind = 'ServiceWorkerGlobalScope' in scope ? 'service worker' : 'worker';
  return (scope[CONNECTED] = answerPages(label ?? `${scope.name || kind}`));
}
