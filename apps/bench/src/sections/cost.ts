import type * as Host from '../arena/host.ts';
import type { ClientName } from '../clients.ts';
import { CALLER_NAMES, type CallerName } from '../cost/callers.ts';
import { CALLS, type CallName } from '../cost/calls.ts';
import { race, raceCall, raceGuards, startTimer } from '../cost/race.ts';
import { inTurns, whole } from '../figures.ts';
import type { Section, Target } from '../section.ts';
import { startWorker } from '../worker.ts';

const PEERS = CALLER_NAMES.filter((name) => name !== 'valveFetch' && name !== 'plain fetch');

const table = (heading: string, times: Record<string, number>): string[][] => [
  [heading, 'ns per call'],
  ...Object.entries(times).map(([name, ns]) => [Number(name) ? whole(Number(name)) : name, whole(ns)]),
];

const ratio = (goal: string, value: number, met: boolean): Target => ({ goal, measured: `${value.toFixed(2)}×`, met });

const atMost = (most: number, goal: string, value: number): Target => ratio(goal, value, value <= most);

const againstFastestPeer = (times: Record<CallerName, number>): number =>
  times.valveFetch / Math.min(...PEERS.map((name) => times[name]));

const section: Section = async (progress) => {
  const calls = Object.keys(CALLS) as CallName[];
  const stubTimes = {} as Record<CallName, Record<CallerName, number>>;
  for (const call of calls) {
    progress(CALLS[call].title);
    stubTimes[call] = await raceCall(call, 51);
  }

  progress('around a function');
  const guardTimes = await raceGuards(101);

  progress('ring size and queue length');
  const [small, large] = [10_000, 100_000] as const;
  const ringTimes = await race([small, large], 51, (worker, size) => worker.useRing(size));
  const queueTimes = await race(
    [small, large],
    5,
    () => {},
    (worker, size) => worker.timeQueue(size),
  );

  progress('on a keep-alive server');
  const host = await startWorker<typeof Host>(new URL('../arena/host.ts', import.meta.url));
  const origin = await host.open();
  // One process for both: the speed of Node's fetch differs more between processes than between these two.
  const caller = await startTimer();
  const real: ClientName[] = ['valveFetch', 'plain fetch'];
  const realTimes = await inTurns(
    401,
    real.map((name) => () => caller.useServer(name, origin).then(() => caller.time(100, 16, 5))),
  );
  await Promise.all([caller.stop(), host.stop()]);
  const throughput = realTimes[1]! / realTimes[0]!;

  return {
    title: 'Cost per call',
    method: `
Healthy calls, one after another, for 40 ms at a time. Contenders take turns, and each figure is the median turn.
Clients have the retries and breakers that they have in the arena, over a stub that hands out one ready Response. A test
checks that each passes on the headers, the body and an abort. One signal serves 500 calls, so the cost of making it is
left out. A timeout is the library's own, and is off in the other rows; plain fetch uses \`AbortSignal.timeout\`.
Two peers do less than the rest with one: ofetch ignores its timeout when the call has a signal, and opossum's rejects the
call without aborting the request. The listener does nothing. Ours hears every event, a peer's hears one for each call,
and plain fetch has none.

Around a function, \`valve.add\` and cockatiel have retry, a breaker and a concurrency limit; opossum has no retry. For the
queue, that many callers share one slot. On the real server, 16 callers read each body over keep-alive connections.`,
    tables: [
      [
        ['Over a stub fetch, ns per call', ...CALLER_NAMES],
        ...calls.map((call) => [CALLS[call].title, ...CALLER_NAMES.map((name) => whole(stubTimes[call][name]))]),
      ],
      table('Around a function', guardTimes),
      table('Ring size', ringTimes),
      table('Calls waiting', queueTimes),
      [['On a real server', 'Requests a second'], ...real.map((name, at) => [name, whole(1e9 / realTimes[at]!)])],
    ],
    targets: [
      atMost(
        2,
        "With headers and a signal, at most 2× the time of cockatiel's retry and breaker",
        stubTimes.signal.valveFetch / stubTimes.signal.cockatiel,
      ),
      atMost(1, 'With a signal and a timeout, no slower than the fastest peer', againstFastestPeer(stubTimes.timeout)),
      atMost(
        1,
        'With a timeout alone, no slower than the fastest peer',
        againstFastestPeer(stubTimes['timeout-alone']),
      ),
      atMost(1, '`valve.add` is no slower than opossum', guardTimes['valve.add'] / guardTimes.opossum),
      ratio('At least 0.97× the throughput of plain fetch', throughput, throughput >= 0.97),
      atMost(1.25, 'A ring ten times as large costs no more (within 25%)', ringTimes[large] / ringTimes[small]),
      atMost(1.25, 'A queue ten times as long costs no more (within 25%)', queueTimes[large] / queueTimes[small]),
    ],
  };
};

export default section;
