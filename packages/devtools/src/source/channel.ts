import type { Command, Query } from './source.ts';

// Pages and workers talk over broadcast channels, so that the app's own message handlers hear nothing of it.
// The name holds the version of these messages, since an old Service Worker may outlive a deploy.
const NAME = 'valve-fetch.devtools.1';

/** On the common channel: a page asks which workers there are, and each of them answers. */
export type Greeting = { type: 'who' } | { type: 'here'; id: string; label: string };

export type Ask = { query: Query } | { command: Command };

/** On one worker's channel. Every page hears each answer, and knows its own by the ticket. */
export type Message = { ticket: string } & (Ask | { result: unknown } | { error: string });

export interface Channel<Content> {
  post(content: Content): void;
  close(): void;
}

export const randomId = (): string => Math.random().toString(36).slice(2);

function open<Content>(name: string, onMessage: (content: Content) => void): Channel<Content> {
  let channel = globalThis.BroadcastChannel && (new BroadcastChannel(name) as BroadcastChannel | undefined);
  channel?.addEventListener('message', ({ data }) => onMessage(Object(data)));
  // In Node, as under a test's DOM, an open channel keeps the process alive.
  (channel as { unref?(): void } | undefined)?.unref?.();
  return {
    post: (content) => channel?.postMessage(content),
    close: () => (channel = void channel?.close()),
  };
}

export const openCommonChannel = (onGreeting: (greeting: Greeting) => void): Channel<Greeting> =>
  open(NAME, onGreeting);

export const openWorkerChannel = (id: string, onMessage: (message: Message) => void): Channel<Message> =>
  open(`${NAME}.${id}`, onMessage);
