import { setTimeout as sleep } from 'node:timers/promises';
import { type Browser, chromium, type Page } from '@playwright/test';
import { startSite } from '../../../../e2e/support/site.ts';
import { ensureBrowser } from '../../../../scripts/browser.ts';
import { bundle, gzippedBytes } from '../../../../support/bundle.ts';
import type { Section } from '../section.ts';

const VALVES = 200;
const PER_SECOND = 1000;
const SETTLE_S = 3;
const VIEW_S = 10;
/** Long enough for every history to be full. */
const FILL_S = 25;
const SOAK_S = 45;

/** Each view, and the script that gets there from the one before. */
const VIEWS: [name: string, script: string][] = [
  ['Closed, and recording', ''],
  ['Overview, and opening it', 'app.click(".launcher")'],
  ['One valve', 'app.click(".card button")'],
  ['Requests', 'app.click(".tabs button:last-child")'],
  ['Requests, filtered', 'app.filter("retried 503")'],
];

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** Microseconds. */
  dur?: number;
  /** The part of them in which the thread had a core. */
  tdur?: number;
}

/**
 * Runs `script`, then watches the page's main thread for a while. A task's length includes time in which the browser's
 * other processes had the core.
 */
async function measure(browser: Browser, page: Page, script: string) {
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline'] });
  const progress = (): Promise<[number, number]> => page.evaluate('[app.calls, performance.now()]');
  const [callsBefore, fromMs] = await progress();
  await page.evaluate(script);
  await sleep(VIEW_S * 1000);
  const [calls, toMs] = await progress();
  const events: TraceEvent[] = JSON.parse(`${await browser.stopTracing()}`).traceEvents;

  const threadOf = ({ pid, tid }: TraceEvent): string => `${pid} ${tid}`;
  const pageThread = threadOf(events.find(({ name }) => name === 'UpdateCounters')!);
  const tasks = events.filter((event) => event.name === 'RunTask' && threadOf(event) === pageThread);
  if (!tasks.length) throw new Error('The trace has no task of the page');
  const durationsMs = tasks.map(({ dur = 0 }) => dur / 1000);
  return {
    perSecond: (1000 * (calls - callsBefore)) / (toMs - fromMs),
    longestMs: durationsMs.reduce((most, ms) => Math.max(most, ms)),
    mostCpuMs: tasks.reduce((most, { tdur = 0 }) => Math.max(most, tdur / 1000), 0),
    busyPercent: (100 * durationsMs.reduce((sum, ms) => sum + ms)) / (toMs - fromMs),
    elements: await page.evaluate<number>('app.elements()'),
  };
}

/** What survives a collection. The page runs on between collecting and reading, so this is the least of five tries. */
async function footprint(page: Page): Promise<{ heapMb: number; nodes: number }> {
  const session = await page.context().newCDPSession(page);
  let heapMb = Infinity;
  let nodes = Infinity;
  for (let tries = 0; tries < 5; tries++) {
    await session.send('HeapProfiler.collectGarbage');
    heapMb = Math.min(heapMb, (await session.send('Runtime.getHeapUsage')).usedSize / 1e6);
    nodes = Math.min(nodes, (await session.send('Memory.getDOMCounters')).nodes);
  }
  return { heapMb, nodes };
}

const overlay: Section = async (progress) => {
  const gzippedKb = gzippedBytes(await bundle("export * from '@valve-fetch/devtools'")) / 1000;
  const noopBytes = (await bundle("export * from './packages/devtools/src/noop.ts'")).length;

  const site = await startSite({ entry: new URL('../overlay/page.ts', import.meta.url) });
  const browser = await chromium.launch(ensureBrowser('chromium'));
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(site.url);
  await page.evaluate(`app.mountDevtools(); app.startTraffic(${VALVES}, ${PER_SECOND})`);
  await sleep(SETTLE_S * 1000);

  const views = [];
  for (const [name, script] of VIEWS) {
    progress(name);
    views.push({ name, ...(await measure(browser, page, script)) });
  }
  progress(`Heap and DOM, for ${FILL_S + SOAK_S} s`);
  await page.evaluate('app.filter("")');
  await sleep(FILL_S * 1000);
  const before = await footprint(page);
  await sleep(SOAK_S * 1000);
  const after = await footprint(page);
  // The traffic has to catch up after those collections.
  await sleep(SETTLE_S * 1000);
  // Last, so that every sparkline has its whole minute.
  const backToCards = 'app.click(".tabs button"); setTimeout(app.click, 0, ".tabs button")';
  views.push({ name: 'Overview, after two minutes', ...(await measure(browser, page, backToCards)) });
  const version = browser.version();
  await Promise.all([browser.close(), site.close()]);

  const longestMs = Math.max(...views.map((view) => view.longestMs));
  const busiestPercent = Math.max(...views.map((view) => view.busyPercent));
  const closed = views[0]!;
  const leastRate = Math.min(...views.map((view) => view.perSecond));
  return {
    title: 'The overlay',
    page: `
The overlay is ${gzippedKb.toFixed(1)} KB gzipped, Preact included, and ${noopBytes} bytes in a production build.

In headless Chromium ${version}, ${VALVES} valves take ${leastRate.toFixed(0)} calls a second over a stub fetch, and each view is traced for ${VIEW_S} s.
With the overlay closed, the main thread is ${closed.busyPercent.toFixed(0)}% busy and its longest task takes ${closed.longestMs.toFixed(0)} ms, the traffic's work included.
The worst figures of any view are ${busiestPercent.toFixed(0)}% and ${longestMs.toFixed(0)} ms. Once the histories are full, the heap goes from ${before.heapMb.toFixed(1)} to ${after.heapMb.toFixed(1)} MB in ${SOAK_S} s.`,
    tables: [
      [
        ['View', 'Calls a second', 'Longest task', 'Most processor time in a task', 'Main thread busy', 'Elements'],
        ...views.map((view) => [
          view.name,
          view.perSecond.toFixed(0),
          `${view.longestMs.toFixed(0)} ms`,
          `${view.mostCpuMs.toFixed(0)} ms`,
          `${view.busyPercent.toFixed(0)}%`,
          `${view.elements}`,
        ]),
      ],
      [
        [
          'Heap',
          `Heap, ${SOAK_S} s later`,
          'DOM nodes',
          `Nodes, ${SOAK_S} s later`,
          'Gzipped',
          'In a production build',
        ],
        [
          ...[before, after].map(({ heapMb }) => `${heapMb.toFixed(1)} MB`),
          ...[before, after].map(({ nodes }) => `${nodes}`),
          `${gzippedKb.toFixed(1)} KB`,
          `${noopBytes} bytes`,
        ],
      ],
    ],
    targets: [
      {
        goal: 'No task over 50 ms, open or closed, at full load',
        measured: `${longestMs.toFixed(0)} ms, at ${leastRate.toFixed(0)} calls a second or more`,
        met: longestMs <= 50 && leastRate >= 0.98 * PER_SECOND,
      },
      {
        goal: 'The heap grows by less than 1 MB',
        measured: `${before.heapMb.toFixed(1)} MB, then ${after.heapMb.toFixed(1)} MB`,
        met: after.heapMb - before.heapMb < 1,
      },
      {
        goal: 'The DOM does not grow by half',
        measured: `${before.nodes} nodes, then ${after.nodes}`,
        met: after.nodes < 1.5 * before.nodes,
      },
      { goal: 'At most 35 KB gzipped', measured: `${gzippedKb.toFixed(1)} KB`, met: gzippedKb <= 35 },
      { goal: 'Under 500 bytes in production', measured: `${noopBytes} bytes`, met: noopBytes < 500 },
    ],
  };
};

export default overlay;
