import { whole } from '../figures.ts';
import type { Section, Target } from '../section.ts';
import type * as Driver from '../soak/driver.ts';
import type * as Hostile from '../soak/hostile.ts';
import { startWorker } from '../worker.ts';

const MARKS = [50_000, 100_000, 150_000, 200_000];

const none = (goal: string, count: number): Target => ({ goal, measured: `${count}`, met: count === 0 });

// Each of the server's faults hits one request in fifty. One attempt in fifty goes to a closed port, and half are sent by
// a wrapper that waits first. The client also has `trackBody` and a 0.5 s `bodyIdleTimeoutS`. Heap and sockets are read at rest.
const section: Section = async (progress) => {
  const server = await startWorker<typeof Hostile>(new URL('../soak/hostile.ts', import.meta.url));
  const driver = await startWorker<typeof Driver>(new URL('../soak/driver.ts', import.meta.url));
  const [origin, closed] = await server.open();
  const rows = [];
  for (const mark of MARKS) {
    rows.push({ ...(await driver.driveTo(mark, origin, closed)), ...(await server.counts()) });
    progress(`${whole(mark)} calls`);
  }
  await Promise.all([driver.stop(), server.stop()]);

  const [first, last] = [rows[0]!, rows.at(-1)!];
  const growthMb = last.heapMb - first.heapMb;
  return {
    title: 'Soak',
    page: `
100 callers make ${whole(last.calls)} calls to a server that at random resets, stalls, cuts bodies short, redirects or sends junk.
They have a 0.5 s timeout and a 2 s deadline, and abort one call in twenty. Of these calls, ${whole(last.ok)} succeeded and ${last.hangs} hung.
There were ${last.unhandled} unhandled rejections and ${last.left} leaked slots or queued calls, and ${last.postsTwice} of ${whole(last.posts)} POSTs arrived twice.
From call ${whole(first.calls)} to the last, the heap went from ${first.heapMb.toFixed(1)} to ${last.heapMb.toFixed(1)} MB, and open sockets from ${first.sockets} to ${last.sockets}.`,
    tables: [
      [
        ['Calls', 'Succeeded', 'Requests received', 'Heap (MB)', 'Open sockets'],
        ...rows.map((row) => [
          whole(row.calls),
          whole(row.ok),
          whole(row.requests),
          row.heapMb.toFixed(1),
          `${row.sockets}`,
        ]),
      ],
      [
        ['Calls that hung', 'Unhandled rejections', 'POSTs received twice', 'Slots or queued calls left'],
        [`${last.hangs}`, `${last.unhandled}`, `${last.postsTwice} of ${whole(last.posts)}`, `${last.left}`],
      ],
    ],
    targets: [
      { goal: 'At least 200,000 real requests', measured: whole(last.requests), met: last.requests >= 200_000 },
      none('No call hangs', last.hangs),
      none('No unhandled rejection', last.unhandled),
      none(
        `No POST arrives twice, of ${whole(last.posts)}, with ${whole(last.refusedPosts)} refused connections`,
        last.postsTwice,
      ),
      none('No slot or queued call is left', last.left),
      { goal: 'The heap is flat (within 3 MB)', measured: `${growthMb.toFixed(1)} MB`, met: growthMb < 3 },
      {
        goal: 'Sockets are flat (at most 50 more)',
        measured: `${last.sockets - first.sockets}`,
        met: last.sockets - first.sockets <= 50,
      },
    ],
  };
};

export default section;
