import assert from 'node:assert/strict';
import { type DevtoolsOptions, mountDevtools } from '@valve-fetch/devtools';
import { mountDevtools as mountAlways } from '@valve-fetch/devtools/production';
import { type DevtoolsServer, serveDevtools } from '@valve-fetch/devtools/server';

// Code that also runs on a server mounts the overlay without asking for a DOM.
const options: DevtoolsOptions = { open: true };
for (const mount of [mountDevtools, mountAlways]) assert.doesNotThrow(() => mount(options)());

const token = 'sixteen-or-more-letters';
const { url, close }: DevtoolsServer = await serveDevtools({ port: 0, allowControl: true, token });
assert.match(url, new RegExp(`^http://127\\.0\\.0\\.1:\\d+/${token}/$`));
assert.match(await (await fetch(url)).text(), /Valve devtools/);
assert.equal((await fetch(new URL('/', url))).status, 403);
await close();
