import { openCommonChannel } from './channel.ts';
import { Follower } from './follower.ts';
import { createLocalSource } from './local.ts';
import { createRemoteSource } from './remote.ts';
import { newestFirst, now, type Query, type Snapshot, type Source } from './source.ts';
import { toText } from './text.ts';
import { createWorkerSource, type WorkerSource } from './worker.ts';

const MOST_WORKERS = 16;
const ROLL_CALL_S = 5;
/** A browser stops an idle Service Worker, and its history with it. So a worker's new calls are copied this often. */
const BACKUP_S = 3;

interface Worker {
  follower: Follower;
  source: WorkerSource;
  /** Whether it has greeted since it last failed to answer. */
  isBack: boolean;
  /** Its totals as last seen and as last copied, and the time of that copy. */
  totals?: string;
  backup?: { totals: string | undefined; atS: number };
}

export interface Hub extends Source {
  stop(): void;
}

/** The whole app: this page's valves, those of its workers, and those of the servers at these addresses. */
export function createHub(addresses: readonly string[]): Hub {
  const page = createLocalSource();
  const workers = new Map<string, Worker>();
  const servers = addresses.map((address, index) => {
    const label = addresses.length > 1 ? `server :${new URL(address).port}` : 'server';
    return new Follower(`server-${index}`, label, createRemoteSource(address));
  });
  const followers = (): Follower[] => [...servers, ...Array.from(workers.values(), ({ follower }) => follower)];
  let rollCallAtS = 0;

  const common = openCommonChannel((greeting) => {
    if (greeting.type !== 'here') return;
    const { id, label } = greeting;
    const known = workers.get(id);
    if (known) return void (known.isBack = !!known.follower.problem);
    if (workers.size >= MOST_WORKERS) {
      const gone = [...workers.values()].find(({ follower }) => follower.problem);
      if (!gone) return;
      gone.source.close();
      workers.delete(gone.follower.id);
    }
    const source = createWorkerSource(id);
    workers.set(id, { follower: new Follower(id, toText(label), source), source, isBack: false });
  });

  const readWorker = async (worker: Worker, query: Query): Promise<Snapshot | undefined> => {
    const { follower, totals, backup } = worker;
    if (follower.problem && !worker.isBack) return undefined;
    if (worker.isBack) follower.problem = undefined;
    worker.isBack = false;
    const backsUp = query.record && (!backup || (totals !== backup.totals && now() > backup.atS + BACKUP_S));
    if (backsUp) worker.backup = { totals, atS: now() };
    const snapshot = await follower.read(backsUp ? { ...query, stories: true } : query);
    worker.totals = JSON.stringify(snapshot?.valves.map((valve) => valve.totals));
    return snapshot;
  };

  /** Workers and servers outlive the page, and must not keep its faults. */
  const healOthers = (): void => followers().forEach((follower) => follower.heal());
  addEventListener('pagehide', healOthers);

  return {
    async read(query) {
      if (now() >= rollCallAtS) {
        rollCallAtS = now() + ROLL_CALL_S;
        common.post({ type: 'who' });
      }
      const [own, ...answers] = await Promise.all([
        page.read(query),
        ...servers.map((server) => server.read(query)),
        ...Array.from(workers.values(), (worker) => readWorker(worker, query)),
      ]);
      if (!answers.length) return own;
      const all = [own, ...answers.filter((answer) => answer !== undefined)];
      const elsewhere = (query.stories ? followers() : []).flatMap(({ stories, problem }) =>
        problem ? stories.filter(({ endS }) => endS !== undefined) : stories,
      );
      return {
        nowS: now(),
        controllable: true,
        valves: all.flatMap(({ valves }) => valves),
        faults: all.flatMap(({ faults }) => faults),
        stories: [...own.stories, ...elsewhere].sort(newestFirst),
        skipped: all.reduce((sum, { skipped }) => sum + skipped, 0),
        unreachable: servers.flatMap(({ label, problem }) => (problem ? { label, problem } : [])),
      };
    },
    async send(command, place) {
      // A place that is read-only or gone keeps its calls, and the interface hides them.
      if (command.type === 'clear') for (const follower of followers()) follower.send(command).catch(() => {});
      const target = place ? followers().find(({ id }) => id === place.id) : page;
      if (!target) throw new Error(`The ${place!.label} has gone.`);
      return target.send(command);
    },
    stop() {
      removeEventListener('pagehide', healOthers);
      healOthers();
      for (const { source } of workers.values()) source.close();
      common.close();
      page.stop();
    },
  };
}
