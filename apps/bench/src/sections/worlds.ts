import { availableParallelism } from 'node:os';
import { percent, whole } from '../figures.ts';
import type { Section } from '../section.ts';
import { startWorker } from '../worker.ts';
import type * as Contests from '../worlds/contest.ts';
import { byKind, type Contest, regretShare, standings, wonShare } from '../worlds/contest.ts';

const FIRST_SEED = 1_000_000;
const COUNT = Number(process.env.WORLDS ?? 2000);

const METHOD = `
A world is a kind of server, a shape of traffic and numbers drawn from a seed. valveFetch with no options, plain fetch and
ky with its defaults play the same ${whole(COUNT)} worlds on virtual time, from seed ${whole(FIRST_SEED)}. The controller is
tuned on seeds below 100,000. \`npx tsx apps/bench/src/worlds/cli.ts\` lists the worlds that are lost, and its \`--trace SEED\`
shows one as a timeline.

| Kind | Server |
| --- | --- |
| healthy | It serves everything. |
| flaky | 2–30% of requests get a 500, 502, 503 or reset, whatever the load. |
| stray 429s | 1–8% get a 429 with \`Retry-After: 1\`, whatever the load. |
| token bucket | 2–100 a second, with a burst of 0.1–2 s worth. It refuses with a bare 503, a bare 429, or a 429 with \`Retry-After\`. |
| fixed window | 10–100 in 1–60 s. It is silent (up to 5 s), sends \`Retry-After\`, or also announces its quota in one of three forms. |
| slots | 2–30 at once, and a 503 or 429 beyond. |
| restart | It is down for 0.7–4 s in mid-traffic, with a 502, a 503 or refused connections. Requests under way finish. |
| tenants | Each credential has a fixed window. One spends its own, and 2–20 others, which use half of theirs at most, are scored. |
| two quotas | One route has a window of 20–60 s and is overused. Another has one of 1–3 s, and is scored. |
| one endpoint | One operation, told by its query or by a GraphQL or JSON-RPC body, always fails and is polled. A rarer one is scored. |
| mixture of two | Any two of the nine kinds of trouble above. |
| shared limit | A bucket or window, of which other clients ask for 20–60% at random times, without slowing down. |
| wide limit | One bucket, window or set of slots over 5–50 users or routes. |

**Traffic** comes all at once (but not in a restart), from a pool of 2–32 workers, steadily at 0.5–2 times the capacity
(5–200 a second without a limit), or as a page's handful of 3–10 every few seconds. It is sized to last 10 s, or 2–4 minutes
in one world of ten; a page lasts at least 30 s, a window at least three turns, and no stream has over 3,000 calls. Latency is
20–500 ms, tight or spread. Refusals are instant or as slow as an answer, and use up no quota. URLs are all different or
1–8 fixed ones. Ranges that span an order of magnitude are drawn evenly in the logarithm. A call's nth admitted request has
the same latency and luck under every client.

**Writes.** In half of the worlds, 20–100% of the calls are POSTs. They carry an \`Idempotency-Key\` where a limit or a
restart answers with a 5xx, since no safe client could otherwise save the first of them, and in a quarter of the other
worlds. A POST without a key counts as handled unless it got a 429 or a refused connection. ky retries no POST.

**The ideal client** is the yardstick. It sees into the server, sends each request at the first moment at which it is let
in, and leaves other clients their share. It makes up to three attempts, with no pause but for \`Retry-After\`, and never
repeats a POST that may have been handled. Its time is the least possible time, and its retries are what flakiness forces.

A world is **won** if all of this holds for the scored calls:

- At least 99% as many succeed as for the ideal client. A call that is still open after an hour has failed.
- From the first call to the last answer takes at most 1.5 times the least possible time, plus 3 s.
- There are at most 1.3 requests a call, beyond the forced retries and the first wave: all calls that are made at once, one for
  each worker, one handful, or the steady arrivals of one latency.
- Where only a neighbour has trouble, 95% of calls take at most 0.1 s longer than for the ideal client.
- No POST without a key is handled twice, a neighbour's included.

A world is a **regret** if plain fetch or ky has 2 points more successes; or has as many, in two thirds of the time or at
half the p95, and is at least 2 s quicker by that measure.`;

/** On every core. Virtual time does not depend on the load. */
async function playAll(progress: (message: string) => void): Promise<Contest[]> {
  const seeds = Array.from({ length: COUNT }, (_, index) => FIRST_SEED + index).values();
  const contests: Contest[] = [];
  const work = async (): Promise<void> => {
    const worker = await startWorker<typeof Contests>(new URL('../worlds/contest.ts', import.meta.url));
    for (const seed of seeds)
      if (contests.push(await worker.contest(seed)) % 100 === 0) progress(`${contests.length}/${COUNT}`);
    await worker.stop();
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return contests;
}

const section: Section = async (progress) => {
  const contests = await playAll(progress);
  const won = wonShare(contests);
  const regrets = regretShare(contests);
  const [worstKind, worst] = byKind(contests).toSorted(([, one], [, other]) => wonShare(one) - wonShare(other))[0]!;
  return {
    title: 'Worlds',
    method: METHOD,
    tables: [standings(contests)],
    targets: [
      { goal: 'At least 95% of worlds are won', measured: percent(won), met: won >= 0.95 },
      {
        goal: 'At least 85% of each kind are won',
        measured: `${percent(wonShare(worst))} (${worstKind})`,
        met: wonShare(worst) >= 0.85,
      },
      { goal: 'At most 1% are regrets', measured: percent(regrets), met: regrets <= 0.01 },
    ],
  };
};

export default section;
