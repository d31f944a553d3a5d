import { createRequire } from 'node:module';
import * as core from '@valve-fetch/core';
import * as layers from '@valve-fetch/layers';
import { test, vi } from 'vitest';

const require = createRequire(import.meta.url);

require('./suite.cjs')({
  test,
  timers: { fake: vi.useFakeTimers, real: vi.useRealTimers, advance: vi.advanceTimersByTimeAsync },
  copies: [core, require('@valve-fetch/core')],
  layers,
  testing: require('@valve-fetch/core/testing'),
});
