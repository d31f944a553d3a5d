import { bundle, gzippedBytes } from '../../../../support/bundle.ts';
import { inTurns } from '../figures.ts';
import type { Section } from '../section.ts';
import { table } from '../table.ts';

const ROUNDS = 15;
const CALLS = 20_000;
const MOST_BYTES = 2500;

const work = async (): Promise<number> => 1;
const { signal } = new AbortController();

type Retry = (fn: () => Promise<number>, options?: object) => Promise<number>;

const CASES: [name: string, options: object | undefined][] = [
  ['no options', undefined],
  ['`retries`, `minTimeout`, `onFailedAttempt`', { retries: 3, minTimeout: 100, onFailedAttempt() {} }],
  ['`retries`, `signal`', { retries: 3, signal }],
];

async function nanosecondsPerCall(run: Retry, options: object | undefined): Promise<number> {
  const startedAt = performance.now();
  for (let call = 0; call < CALLS; call++) await run(work, options);
  return ((performance.now() - startedAt) * 1e6) / CALLS;
}

/** Both are timed as an app would ship them. Run from source, ours would also pay for the loader's instrumentation. */
async function load(contents: string): Promise<{ run: Retry; bytes: number }> {
  const text = await bundle(contents, { from: import.meta.url });
  const exported = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  return { run: exported.retry ?? exported.default, bytes: gzippedBytes(text) };
}

const section: Section = async (progress) => {
  const { run: retry, bytes: ourBytes } = await load("export { retry } from '@valve-fetch/core'");
  const { run: pRetry, bytes: theirBytes } = await load("export { default } from 'p-retry'");
  const times = [];
  for (const [name, options] of CASES) {
    progress(name);
    const turns = [retry, pRetry].map((run) => () => nanosecondsPerCall(run, options));
    const [ours, theirs] = (await inTurns(ROUNDS, turns)) as [number, number];
    times.push({ name, ours, theirs, ratio: ours / theirs });
  }

  return {
    title: '`retry` beside p-retry',
    page: `
Each wraps a function that succeeds at once, and the times are the median of ${ROUNDS} alternating rounds.
\`retry\` is ${ourBytes} bytes gzipped, and p-retry is ${theirBytes}.

${table([['Options', 'retry (ns)', 'p-retry (ns)'], ...times.map(({ name, ours, theirs }) => [name, ours.toFixed(0), theirs.toFixed(0)])])}`,
    tables: [
      [
        ['Options', 'retry (ns)', 'p-retry (ns)', 'Ratio'],
        ...times.map(({ name, ours, theirs, ratio }) => [name, ours.toFixed(0), theirs.toFixed(0), ratio.toFixed(2)]),
      ],
      [
        ['Import', 'Gzipped bytes'],
        ['`retry`', `${ourBytes}`],
        ['p-retry', `${theirBytes}`],
      ],
    ],
    targets: [
      ...times.map(({ name, ratio }) => ({
        goal: `At most half of p-retry's time (${name})`,
        measured: `${ratio.toFixed(2)}×`,
        met: ratio <= 0.5,
      })),
      { goal: '`import { retry }` is at most 2.5 KB gzipped', measured: `${ourBytes} B`, met: ourBytes <= MOST_BYTES },
    ],
  };
};

export default section;
