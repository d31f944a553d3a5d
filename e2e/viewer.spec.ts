import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { test } from './support/launch.ts';
import { expect } from './support/overlay.ts';
import { startProgram } from './support/program.ts';

/** Not fetch, which will not send a Host of our choosing. */
async function statusOf(url, headers = {}, body?) {
  const sent = request(url, { method: body === undefined ? 'GET' : 'POST', headers }).end(body);
  const [response] = await once(sent, 'response');
  return response.resume().statusCode;
}

const JSON_TYPE = { 'content-type': 'application/json' };
const OPEN = JSON.stringify({ type: 'open', valve: 'db' });

test('shows a process, read-only, and does not keep it alive', async ({ page, launch, devtools }) => {
  const complaints = [];
  page.on('console', (message) => complaints.push(message.text()));
  const { url, child } = await launch();
  await page.goto(url);
  await devtools.click('db');
  await expect(devtools.figure('In flight')).toHaveText('0 / ∞');
  await expect(devtools.panel).toContainText('Read-only');
  await expect(page.getByRole('button', { name: /circuit|Inject|Apply|Reset|Cancel/ })).toHaveCount(0);
  expect(await statusOf(`${url}command`, JSON_TYPE, OPEN)).toBe(403);

  child.stdin.write('select users\n');
  await devtools.click('Requests');
  await expect(devtools.rows).toHaveText([/OK.*select users/]);
  await devtools.click('Clear');
  await expect(devtools.rows).toHaveCount(0);
  expect(complaints).toEqual([]);

  child.stdin.end();
  await expect.poll(() => child.exitCode).toBe(0);
});

test('acts with allowControl, and reconnects after a restart', async ({ page, launch, devtools }) => {
  const options = { allowControl: true, token: 'a-token-for-this-test' };
  const first = await launch(options);
  await page.goto(first.url);
  await devtools.click('db');
  await page.getByLabel('Most at once').fill('3');
  await devtools.click('Apply limits');
  await expect(devtools.figure('In flight')).toHaveText('0 / 3');
  await expect(devtools.figure('Per second')).toHaveText('0 / ∞');
  await page.getByLabel('Kind').selectOption('Offline');
  await devtools.click('Inject');
  await expect(devtools.panel).toContainText('Injecting');
  first.child.stdin.write('query\n');
  await expect(devtools.panel.getByRole('group', { name: 'Ring buffer' })).toContainText('1 failed');
  await devtools.click('Open circuit');
  await expect(devtools.panel).toContainText('Held open by hand');

  await first.stop();
  await expect(page.getByRole('alert')).toHaveText('The process does not answer. Reconnecting…');
  await launch({ ...options, port: Number(new URL(first.url).port) });
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expect(devtools.panel).toContainText('Idle');
});

test('checks the token, Host, Origin and each command', async ({ page, launch, serve }) => {
  const { url } = await launch({ allowControl: true });
  const { origin, port } = new URL(url);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/$/);
  expect(await statusOf(`${url}snapshot`, { origin })).toBe(200);
  expect(await statusOf(`${url}snapshot`, { host: `localhost:${port}` })).toBe(200);

  for (const path of ['/', '/snapshot', '/viewer.js', `/${'x'.repeat(32)}/`, '//snapshot']) {
    expect(await statusOf(origin + path), path).toBe(403);
  }
  for (const headers of [{ host: `example.test:${port}` }, { host: 'localhost.example.test' }, { origin: 'null' }]) {
    expect(await statusOf(`${url}snapshot`, headers)).toBe(403);
  }

  expect(await statusOf(`${url}command`, { 'content-type': 'text/plain' }, OPEN)).toBe(415);
  expect(await statusOf(`${url}command`, JSON_TYPE, OPEN.padEnd(20_000))).toBe(413);
  for (const body of ['{', 'null', '{"type":"configure","valve":"db"}', '{"type":"open","valve":"none"}']) {
    expect(await statusOf(`${url}command`, JSON_TYPE, body), body).toBe(400);
  }

  // Another page that has learned the address.
  await page.goto((await serve({})).url);
  const [response] = await Promise.all([
    page.waitForResponse(`${url}command`),
    page.evaluate(
      (action) =>
        Object.assign(document.body.appendChild(document.createElement('form')), { action, method: 'post' }).submit(),
      `${url}command`,
    ),
  ]);
  expect([response.status(), await response.text()]).toEqual([403, 'Requests from other origins are refused.']);
  expect((await (await fetch(`${url}snapshot`)).json()).valves[0].state).toBe('closed');
});

test('drops data for a slow viewer', async ({ launch }) => {
  const { url, child } = await launch();
  const { host, port, pathname } = new URL(url);
  const calls = async () => (await (await fetch(`${url}snapshot?stories`)).json()).stories.map(({ label }) => label);
  await calls();

  // A viewer that falls behind gets the latest calls, and no backlog.
  child.stdin.write(Array.from({ length: 2000 }, (_, index) => `call ${index + 1}\n`).join(''));
  await expect.poll(async () => (await calls())[0]).toBe('call 2000');
  expect(await calls()).toHaveLength(250);

  // One that asks again before it has read an answer gets one snapshot, not a pile of them.
  const ask = (connection) =>
    `GET ${pathname}snapshot?stories HTTP/1.1\r\nHost: ${host}\r\nConnection: ${connection}\r\n\r\n`;
  const socket = connect(Number(port), '127.0.0.1');
  socket.write(ask('keep-alive').repeat(9) + ask('close'));
  const statuses = (await socket.toArray()).join('').match(/(?<=HTTP\/1.1 )\d+/g);
  expect(statuses).toEqual(['200', ...Array(9).fill('429')]);
});

test('each worker of a cluster gets a port of its own, also when all ask for the same', async () => {
  const { url: list, stop } = await startProgram(['--import', 'tsx', 'e2e/support/clustered.ts']);
  try {
    const urls = list.split(',');
    expect(new Set(urls.map((url) => new URL(url).port)).size).toBe(4);
    for (const [index, url] of urls.entries()) {
      const { valves } = await (await fetch(`${url}snapshot`)).json();
      expect(valves.map(({ name }) => name)).toEqual([`worker ${1 + Math.floor(index / 2)}`]);
    }
  } finally {
    await stop();
  }
});
