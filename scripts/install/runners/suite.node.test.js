import { createRequire } from 'node:module';
import { mock, test } from 'node:test';
import * as core from '@valve-fetch/core';
import * as layers from '@valve-fetch/layers';

const require = createRequire(import.meta.url);
const realSetImmediate = setImmediate;

async function advance(ms) {
  for (let leftMs = ms; leftMs >= 0; leftMs -= 100) {
    await new Promise(realSetImmediate);
    if (leftMs) mock.timers.tick(100);
  }
}

require('./suite.cjs')({
  test,
  timers: { fake: () => mock.timers.enable(), real: () => mock.timers.reset(), advance },
  copies: [core, require('@valve-fetch/core')],
  layers,
  testing: require('@valve-fetch/core/testing'),
});
