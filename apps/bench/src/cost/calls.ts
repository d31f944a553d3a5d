import type { Init, Setup } from './callers.ts';

export interface Call extends Setup {
  title: string;
  init(signal: AbortSignal): Init | undefined;
}

/** Longer than a race, so that no peer's leftover timers fire during another's turn. */
const TIMEOUT_MS = 120_000;

const BODY = JSON.stringify({ name: 'Ada Lovelace', email: 'ada@example.com', roles: ['admin', 'author'] });

const authorization = 'Bearer 2f7c1d9e8b4a46f0a3c5e7d1b9f08a64';
const headers = (): Record<string, string> => ({ accept: 'application/json', authorization });
const withSignal = (signal: AbortSignal): Init => ({ headers: headers(), signal });

const calls = {
  bare: { title: 'A bare URL', init: () => undefined },
  signal: { title: 'Two headers and a signal', init: withSignal },
  timeout: { title: 'Two headers, a signal and a timeout', init: withSignal, timeoutMs: TIMEOUT_MS },
  'timeout-alone': { title: 'Two headers and a timeout', init: () => ({ headers: headers() }), timeoutMs: TIMEOUT_MS },
  post: {
    title: 'A POST with a JSON body, two headers and a signal',
    init: (signal) => ({
      method: 'POST',
      headers: { 'content-type': 'application/json', authorization },
      body: BODY,
      signal,
    }),
  },
  listener: { title: 'Two headers and a signal, with a listener on', init: withSignal, listener() {} },
} satisfies Record<string, Call>;

export type CallName = keyof typeof calls;

/** The calls that people make. Each gets a new init, as it does in a program. */
export const CALLS: Record<CallName, Call> = calls;
