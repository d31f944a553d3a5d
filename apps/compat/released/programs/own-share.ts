import assert from 'node:assert/strict';
import {
  createValve,
  createValveFetch,
  removeValve,
  type Share,
  type ShareControls,
  type ShareSeat,
  type Valve,
  type ValveEvent,
  type WaitReason,
} from '@valve-fetch/core';
import { down, flaky, settle } from './support/work.ts';

/** One slot for all the valves that join. */
class OneSlot implements Share {
  readonly members = new Map<Valve, ShareControls>();
  taken = false;
  failure: Error | undefined;

  join(valve: Valve, controls: ShareControls): ShareSeat {
    this.members.set(valve, controls);
    return {
      connected: true,
      waitS: 0,
      take: (waiting: number): WaitReason | Error | undefined => {
        assert.equal(typeof waiting, 'number');
        if (this.failure || this.taken) return this.failure ?? 'simultaneous';
        this.taken = true;
        return undefined;
      },
      release: () => {
        this.taken = false;
        queueMicrotask(() => this.members.forEach((member) => member.wake()));
      },
      leave: () => this.members.delete(valve),
    };
  }
}

const share = new OneSlot();
const left = createValve({ name: 'left', share, maxQueueSize: 10, eventReporter: {} });
const right = createValve({ name: 'right', share, maxQueueSize: 10, eventReporter: {} });

let running = 0;
const work = async (): Promise<number> => {
  const atOnce = ++running;
  await settle();
  running--;
  return atOnce;
};
assert.deepEqual(await Promise.all([left, right, left, right].map((valve) => valve.run(work))), [1, 1, 1, 1]);
assert.deepEqual([share.taken, left.stats().connected], [false, true]);

share.failure = down;
await assert.rejects(left.run(work), down);
share.failure = undefined;

const events: ValveEvent[] = [];
left.on((event) => events.push(event));
const controls = share.members.get(left)!;
controls.open(60, 'told so', ['']);
await assert.rejects(left.run(work), { code: 'CIRCUIT_OPEN' });
controls.close('told so');
assert.equal(await left.run(flaky(0)), 'ok');
controls.emit({ type: 'share', connected: false, reason: 'lost' });
controls.pause(60, 'told so', ['']);
await assert.rejects(left.run(work, { maxQueueWaitS: 0.01 }), { code: 'RATE_LIMITED' });

// What a share passes on to other processes, it reads from these events.
const news = events.flatMap((event): unknown[] => {
  if (event.type === 'circuit') return [[event.state, event.reason, Math.round(event.cooldownS), event.routes]];
  if (event.type === 'pause') return [['pause', event.reason, Math.round(event.durationS), event.routes]];
  return event.type === 'share' ? [[event.valve, event.reason, event.connected]] : [];
});
assert.deepEqual(news, [
  ['open', 'told so', 60, ['']],
  ['closed', 'told so', 0, ['']],
  ['left', 'lost', false],
  ['pause', 'told so', 60, ['']],
]);

removeValve('left');
removeValve('right');
assert.equal(share.members.size, 0);

// Routes are path prefixes, and a hold that names some leaves the rest alone.
const stub: typeof fetch = async () => new Response('ok');
const api = createValveFetch({ share, fetch: stub, maxQueueWaitS: 0.05 });
await api('https://api.example.com/');
const [ofApi] = share.members.values();
ofApi!.pause(60, 'told so', ['/search/']);
await assert.rejects(api('https://api.example.com/search/books'), { code: 'RATE_LIMITED' });
ofApi!.open(60, 'told so', ['/reports/']);
await assert.rejects(api('https://api.example.com/reports/1'), { code: 'CIRCUIT_OPEN' });
assert.equal((await api('https://api.example.com/users/1')).status, 200);
