import { createValveFetch } from '@valve-fetch/core';

export * from '@valve-fetch/core';
export { mountDevtools } from '@valve-fetch/devtools';

/** What each call to `send` came to, by path: a status, or the name of an error. */
export const results = {};
const controllers = new Map();
let client;

/** Makes the client that `send` uses. Its one valve is named `api:site`. */
export function connect(options) {
  client = createValveFetch({ name: 'api', key: () => 'site', ...options });
}

export function send(path, init) {
  controllers.set(path, new AbortController());
  return client(path, { signal: controllers.get(path).signal, ...init }).then(
    (response) => (results[path] = response.status),
    (error) => (results[path] = error.name),
  );
}

export function abort(path) {
  controllers.get(path).abort();
}
