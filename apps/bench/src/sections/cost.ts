import type * as Host from '../arena/host.ts';
import type { ClientName } from '../clients.ts';
import type * as Timer from '../cost/timer.ts';
import { inTurns, whole } from '../figures.ts';
import type { Section, Target } from '../section.ts';
import { startWorker, type Worker } from '../worker.ts';

type Subject = Worker<typeof Timer>;

/** Gives each contender a process of its own, so that none runs on code compiled for another. */
async function race<Name>(
  names: Name[],
  rounds: number,
  setUp: (worker: Subject, name: Name) => unknown,
  measure: (worker: Subject, name: Name) => Promise<number> = (worker) => worker.time(40),
): Promise<number[]> {
  const workers: Subject[] = [];
  for (const name of names) {
    workers.push(await startWorker<typeof Timer>(new URL('../cost/timer.ts', import.meta.url)));
    await setUp(workers.at(-1)!, name);
  }
  const times = await inTurns(
    rounds,
    workers.map((worker, at) => () => measure(worker, names[at]!)),
  );
  await Promise.all(workers.map((worker) => worker.stop()));
  return times;
}

const table = (heading: string, names: (string | number)[], times: number[]): string[][] => [
  [heading, 'ns per call'],
  ...names.map((name, at) => [name.toLocaleString('en'), whole(times[at]!)]),
];

const ratio = (goal: string, value: number, met: (value: number) => boolean): Target => ({
  goal,
  measured: `${value.toFixed(2)}×`,
  met: met(value),
});

const section: Section = async (progress) => {
  progress('over a stub fetch');
  const fetches: ClientName[] = [
    'valveFetch',
    'ky',
    'ofetch',
    'ffetch',
    'cockatiel',
    'opossum + p-retry',
    'plain fetch',
  ];
  const fetchTimes = await race(fetches, 101, (worker, name) => worker.useStub(name));

  progress('around a function');
  const guards: Timer.GuardName[] = ['valve.add', 'opossum', 'cockatiel', 'no guard'];
  const guardTimes = await race(guards, 101, (worker, name) => worker.useGuard(name));

  progress('ring size and queue length');
  const sizes = [10_000, 100_000];
  const ringTimes = await race(sizes, 51, (worker, size) => worker.useRing(size));
  const queueTimes = await race(
    sizes,
    5,
    () => {},
    (worker, size) => worker.timeQueue(size),
  );

  progress('on a keep-alive server');
  const host = await startWorker<typeof Host>(new URL('../arena/host.ts', import.meta.url));
  const origin = await host.open();
  // One process for both: the speed of Node's fetch differs more between processes than between these two.
  const caller = await startWorker<typeof Timer>(new URL('../cost/timer.ts', import.meta.url));
  const real: ClientName[] = ['valveFetch', 'plain fetch'];
  const realTimes = await inTurns(
    401,
    real.map((name) => () => caller.useServer(name, origin).then(() => caller.time(100, 16, 5))),
  );
  await Promise.all([caller.stop(), host.stop()]);

  const againstBest = ([ours, ...others]: number[]): number => ours! / Math.min(...others.slice(0, -1));
  return {
    title: 'Cost per call',
    method: `
Healthy calls, one after another, for 40 ms at a time. Contenders take turns, and each figure is the median turn.
Clients are set up as in the arena, with timeouts off, over a stub that hands out one ready Response. Around a function,
\`valve.add\` and cockatiel have retry, a breaker and a concurrency limit; opossum has no retry. For the queue, that many
callers share one slot. On the real server, 16 callers read each body over keep-alive connections.`,
    tables: [
      table('Over a stub fetch', fetches, fetchTimes),
      table('Around a function', guards, guardTimes),
      table('Ring size', sizes, ringTimes),
      table('Calls waiting', sizes, queueTimes),
      [['On a real server', 'Requests a second'], ...real.map((name, at) => [name, whole(1e9 / realTimes[at]!)])],
    ],
    targets: [
      ratio(
        'valveFetch takes at most 0.75× the time of the fastest peer',
        againstBest(fetchTimes),
        (value) => value <= 0.75,
      ),
      ratio(
        '`valve.add` takes at most 0.75× the time of the faster peer',
        againstBest(guardTimes),
        (value) => value <= 0.75,
      ),
      ratio('At least 0.97× the throughput of plain fetch', realTimes[1]! / realTimes[0]!, (value) => value >= 0.97),
      ratio(
        'A ring ten times as large costs no more (within 25%)',
        ringTimes[1]! / ringTimes[0]!,
        (value) => value <= 1.25,
      ),
      ratio(
        'A queue ten times as long costs no more (within 25%)',
        queueTimes[1]! / queueTimes[0]!,
        (value) => value <= 1.25,
      ),
    ],
  };
};

export default section;
