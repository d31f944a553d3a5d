const before = require('@valve-fetch/core');
jest.resetModules();

test('runs in jsdom', () => expect(navigator.userAgent).toContain('jsdom'));

require('./suite.cjs')({
  test,
  timers: { fake: () => jest.useFakeTimers(), real: jest.useRealTimers, advance: jest.advanceTimersByTimeAsync },
  copies: [before, require('@valve-fetch/core')],
  layers: require('@valve-fetch/layers'),
  testing: require('@valve-fetch/core/testing'),
});
