// A process with one valve and a viewer. It lives while its input is open, and makes a call for each line of it.
import { createInterface } from 'node:readline';
import { createValve } from '@valve-fetch/core';
import { serveDevtools } from '@valve-fetch/devtools/server';

const valve = createValve({ name: 'db', eventReporter: {} });
console.log((await serveDevtools(JSON.parse(process.argv[2]))).url);
for await (const label of createInterface(process.stdin)) await valve.run(() => {}, { label }).catch(() => {});
