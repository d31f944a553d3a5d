import { createValve, removeValve } from '@valve-fetch/core';
import { mountDevtools } from '@valve-fetch/devtools';
import { serveDevtools } from '@valve-fetch/devtools/server';
import { expect, onTestFinished, test, vi } from 'vitest';

const listeners = () => globalThis[Symbol.for('valve-fetch.registry')].listeners.size;

async function serve(options) {
  const server = await serveDevtools(options);
  onTestFinished(server.close);
  return server;
}

test.each([
  [{ host: '0.0.0.0' }, 'unknown option "host"'],
  [{ port: '9000' }, 'option "port"'],
  [{ allowControl: 'false' }, 'option "allowControl"'],
  [{ token: 'short' }, 'option "token"'],
])('refuses %j', (options, message) => expect(serveDevtools(options)).rejects.toThrow(message));

test('rejects when the port is taken, and makes a new token each time', async () => {
  const first = new URL((await serve()).url);
  await expect(serveDevtools({ port: Number(first.port) })).rejects.toMatchObject({ code: 'EADDRINUSE' });
  expect(new URL((await serve()).url).pathname).not.toBe(first.pathname);
});

test.each(['the viewer goes away', 'it is closed'])('records and injects only until %s', async (ending) => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void (vi.useRealTimers(), removeValve('db')));
  const valve = createValve({ name: 'db', eventReporter: {} });
  const { url, close } = await serve({ allowControl: true });
  expect(listeners()).toBe(0);

  await fetch(`${url}snapshot`);
  const body = JSON.stringify({ type: 'inject', valve: 'db', kind: 'offline', percent: 100 });
  await fetch(`${url}command`, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  await expect(valve.run(() => 1)).rejects.toThrow('injected');
  expect(listeners()).toBe(1);

  if (ending === 'it is closed') await close();
  else vi.advanceTimersByTime(70_000);
  expect([await valve.run(() => 1), listeners()]).toEqual([1, 0]);
});

test('mounting where there is no DOM starts nothing', () => {
  createValve({ name: 'db' });
  const unmount = mountDevtools({ open: true });
  expect(listeners()).toBe(0);
  unmount();
});
