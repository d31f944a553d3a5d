// A fleet on virtual time. The scripts run in a real Redis, which is told the time instead of reading its own clock.
import { createHash } from 'node:crypto';
import { createValveFetch, listValves } from '@valve-fetch/core';
import { redisShare } from '@valve-fetch/redis';
import { onTestFinished, vi } from 'vitest';
import { seededRandom } from '../../../core/test/support/test-clock.ts';
import { apart, clientFor, freshName } from './harness.ts';

export const nowS = () => performance.now() / 1000;
export const sleep = (seconds) => new Promise((resolve) => setTimeout(resolve, seconds * 1000));

const onToldTime = (source) =>
  source
    .replace("redis.call('TIME')", '{ 1e9, ARGV[2] * 1e6 }')
    .replaceAll("redis.call('PEXPIRE'", "redis.call('EXPIRE'");

/** `answer` is the API. A request takes up to `jitterS` to reach it, and an answer of 200 takes `latencyS` more. */
export async function virtualFleet(
  server,
  answer,
  { seed = 1, jitterS = 0.002, latencyS = 0.05, redisS = 0.001 } = {},
) {
  const redis = await clientFor(server);
  const name = freshName();
  const random = seededRandom(seed);
  const sources = new Map();
  const requests = [];
  const commands = [];
  let held;
  let running = Promise.resolve();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  vi.spyOn(Math, 'random').mockImplementation(random);
  onTestFinished(() => vi.useRealTimers().restoreAllMocks());

  const run = async (source, ...args) => {
    commands.push(args.at(-1));
    await sleep(redisS);
    await held;
    const reply = redis.eval(source, ...args, nowS());
    running = reply.catch(() => {});
    return reply;
  };
  const clientOn = (send) => ({
    eval(source, ...args) {
      sources.set(createHash('sha1').update(source).digest('hex'), onToldTime(source));
      return send(onToldTime(source), ...args);
    },
    evalsha: (sha, ...args) => send(sources.get(sha), ...args),
  });

  let members = 0;
  return {
    name,
    requests,
    commands,
    /** While this is set, Redis is out of reach: what is sent meanwhile arrives when it resolves. */
    cutOff: (until) => (held = until),
    /** One more process. `share` is the options of its share, or `false` for none. */
    join({ share = {}, ...options } = {}) {
      const member = members++;
      const fetch = async (url, { headers } = {}) => {
        await sleep(random() * jitterS);
        const request = { member, url, user: headers?.authorization, atS: nowS() };
        requests.push(request);
        const told = answer(request);
        if (told instanceof Error) throw told;
        const { status, headers: toldHeaders } = typeof told === 'number' ? { status: told } : told;
        request.status = status;
        if (told.hangs) await new Promise(() => {});
        if (status === 200) await sleep(latencyS);
        return new Response(null, { status, headers: toldHeaders });
      };
      let isSilent = false;
      const client = clientOn((...args) => (isSilent ? new Promise(() => {}) : run(...args)));
      const api = createValveFetch({ name, fetch, share: share ? redisShare(client, share) : undefined, ...options });
      const get = (path, user) =>
        apart(() => {
          const response = api(`https://api.test${path}`, { headers: user ? { authorization: user } : {} });
          get.valve ??= listValves()[0];
          return response.then(
            ({ status }) => status,
            (error) => error.code ?? error.name,
          );
        });
      /** To Redis, it is as if the process had died. */
      get.fallSilent = () => (isSilent = true);
      return get;
    },
    /** Moves time on until the work is done. It stands still while Redis has a command. */
    async play(work) {
      let isDone = false;
      const result = work.finally(() => (isDone = true));
      while (!isDone) {
        for (let last; last !== running; await new Promise(setImmediate)) await (last = running);
        vi.advanceTimersToNextTimer();
      }
      return result;
    },
  };
}

/** As nginx's `limit_req`. */
export function tokenBucket(perS, burst, refusal = 429) {
  let fullAtS = 0;
  return ({ atS }) => {
    if (fullAtS - burst / perS > atS) return refusal;
    fullAtS = Math.max(fullAtS, atS) + 1 / perS;
    return 200;
  };
}

/** Each process keeps `workers` calls going for a while. Gives each one's outcomes. */
export function saturate(
  members,
  forS,
  { workers = 4, pathOf = (member, call) => `/items/${call}?member=${member}` } = {},
) {
  const untilS = nowS() + forS;
  const work = async (get, member) => {
    const tally = { served: 0, lost: 0 };
    let calls = 0;
    const worker = async () => {
      while (nowS() < untilS) {
        if ((await get(pathOf(member, ++calls))) !== 200) await sleep(0.05, tally.lost++);
        else if (nowS() < untilS) tally.served++;
      }
    };
    await Promise.all(Array.from({ length: workers }, worker));
    return tally;
  };
  return Promise.all(members.map(work));
}
