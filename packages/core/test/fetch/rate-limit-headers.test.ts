import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { readQuota, readRetryAfter } from '../../src/fetch/rate-limit-headers.ts';

const NOW = 'Sun, 06 Nov 2033 08:49:37 GMT';
const NOW_S = Date.parse(NOW) / 1000;
const source = (headers) => ({ get: (name) => headers[name] ?? null });
const retryAfter = (headers) => readRetryAfter(source({ date: NOW, ...headers }));
const quota = (headers) => readQuota(source({ date: NOW, ...headers }));

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

describe('Retry-After', () => {
  test.each([
    ['120', 120],
    ['007', 7],
    ['1.5', 1.5],
    ['Sun, 06 Nov 2033 08:50:07 GMT', 30],
    ['Sunday, 06-Nov-33 08:50:07 GMT', 30],
    ['Sun Nov  6 08:50:07 2033', 30],
  ])('%s is %d s, in any time zone', (value, expected) => {
    for (const zone of ['UTC', 'Asia/Tokyo', 'America/Denver']) {
      vi.stubEnv('TZ', zone);
      expect(retryAfter({ 'retry-after': value })).toBe(expected);
    }
  });

  test.each([
    '',
    '0',
    '-5',
    '+5',
    '1e3',
    '0x10',
    'Infinity',
    '5 s',
    '5, 5',
    '2040-01-01',
    'Nov 2040',
    'Sun, 06 Nov 2033 08:49:00 GMT',
    'Sun, 06 Nov 2040 08:49:00 PST',
    'Sun, 66 Nov 2040 08:49:00 GMT',
  ])('"%s" asks for no wait', (value) => expect(retryAfter({ 'retry-after': value })).toBe(0));

  test("a date is measured against the response's Date, or else our clock", () => {
    vi.setSystemTime((NOW_S + 20) * 1000);
    const headers = { 'retry-after': 'Sun, 06 Nov 2033 08:50:07 GMT' };
    expect([NOW, null, 'junk'].map((date) => retryAfter({ ...headers, date }))).toEqual([30, 10, 10]);
  });

  test('retry-after-ms comes first, unless it is junk', () => {
    expect(retryAfter({ 'retry-after-ms': '250', 'retry-after': '1' })).toBe(0.25);
    expect(retryAfter({ 'retry-after-ms': 'x', 'retry-after': '1' })).toBe(1);
  });
});

test.each([
  [{ ratelimit: '"name";r=50;t=30' }, [50, 30]],
  [{ ratelimit: '"name"; t=30; pk=:YQ==:; r=0' }, [0, 30]],
  [{ ratelimit: '"hour";r=9;t=50, "second";r=2;t=1' }, [2, 1]],
  [{ ratelimit: '"second";r=0;t=1, "minute";r=0;t=50' }, [0, 50]],
  [{ ratelimit: '"no reset";r=0, "minute";r=5;t=50' }, [5, 50]],
  [{ ratelimit: '"a;r=0;t=9,b";r=50;t=30' }, [50, 30]],
  [{ 'ratelimit-remaining': '0', 'ratelimit-reset': '30' }, [0, 30]],
  [{ 'x-ratelimit-remaining': '4', 'x-ratelimit-reset': `${NOW_S + 30}` }, [4, 30]],
  [{ 'x-ratelimit-remaining': '4', 'x-ratelimit-reset': `${NOW_S + 30}500` }, [4, 30.5]],
  [{ 'x-ratelimit-remaining': '4', 'x-ratelimit-reset': `${NOW_S - 30}` }, undefined],
  [{ 'x-ratelimit-remaining': '-1', 'x-ratelimit-reset': '30' }, undefined],
  [{ 'x-ratelimit-remaining': '4' }, undefined],
  [{ 'x-ratelimit-remaining': '4', 'ratelimit-reset': '30' }, undefined],
  [{ ratelimit: '"name";r=0;t=30', age: '100' }, undefined],
  [{ ratelimit: '"name";r=0;t=30', age: '0' }, [0, 30]],
  [{}, undefined],
])('the quota in %j is %j', (headers, expected) => expect(quota(headers)).toEqual(expected));

describe('properties', { timeout: 600_000 }, () => {
  const holds = (...args) =>
    fc.assert(fc.property(...args), { seed: 1, numRuns: +(process.env.PROPERTY_RUNS ?? 2000) });
  const pieces = [
    ...'019.-+e,;=" :',
    ';r=',
    ';t=',
    '9'.repeat(400),
    'Sun',
    'Nov',
    ' 08:49:37',
    ' GMT',
    ' 2040',
    NOW,
    'Infinity',
  ];
  const text = fc.oneof(
    fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 }),
    fc.string(),
    fc.nat().map(String),
    fc.constant(null),
  );
  const headersNamed = (...names) => fc.record(Object.fromEntries(names.map((name) => [name, text])));

  test('any text gives a finite wait, 0 or more', () => {
    holds(headersNamed('retry-after', 'retry-after-ms', 'date'), (headers) => {
      const waitS = retryAfter(headers);
      return Number.isFinite(waitS) && waitS >= 0;
    });
  });

  test('any text gives no quota, or a finite one with a reset to come', () => {
    holds(
      headersNamed(
        'ratelimit',
        'ratelimit-remaining',
        'ratelimit-reset',
        'x-ratelimit-remaining',
        'x-ratelimit-reset',
        'date',
      ),
      (headers) => {
        const found = quota(headers);
        return !found || (found.every(Number.isFinite) && found[0] >= 0 && found[1] > 0);
      },
    );
  });

  test('every form of a wait reads back as that wait', () => {
    holds(fc.integer({ min: 1, max: 4e8 }), (waitS) => {
      const date = new Date((NOW_S + waitS) * 1000);
      const [weekday, day, month, year, time] = date.toUTCString().replace(',', '').split(' ');
      const longWeekday = `${['Sun', 'Mon', 'Tues', 'Wednes', 'Thurs', 'Fri', 'Satur'][date.getUTCDay()]}day`;
      return [
        `${waitS}`,
        date.toUTCString(),
        `${longWeekday}, ${day}-${month}-${year.slice(2)} ${time} GMT`,
        `${weekday} ${month} ${day.replace(/^0/, ' ')} ${time} ${year}`,
      ].every((value) => retryAfter({ 'retry-after': value }) === waitS);
    });
  });

  test('every form of a quota reads back as that quota', () => {
    holds(fc.nat(), fc.integer({ min: 1, max: 4e8 }), fc.string(), (remaining, resetS, name) =>
      [
        { ratelimit: `${JSON.stringify(name)};r=${remaining};t=${resetS}` },
        { 'ratelimit-remaining': `${remaining}`, 'ratelimit-reset': `${resetS}` },
        { 'x-ratelimit-remaining': `${remaining}`, 'x-ratelimit-reset': `${NOW_S + resetS}` },
        { 'x-ratelimit-remaining': `${remaining}`, 'x-ratelimit-reset': `${NOW_S + resetS}000` },
      ].every((headers) => `${quota(headers)}` === `${remaining},${resetS}`),
    );
  });
});
