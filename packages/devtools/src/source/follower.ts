import { type Command, now, type Place, type Query, type Snapshot, type Source, type Story } from './source.ts';

/** How long a new view waits for another place before it is drawn without it. */
const NEW_VIEW_WAIT_MS = 1000;
const EVERY_S = { open: 0.4, closed: 1.5, failing: 3 };
const MOST_PENDING = 3;
/** The offset between two clocks is known only to within a reply's delay, so small changes in it are ignored. */
const CLOCK_SLACK_S = 2;

/** Keeps the latest snapshot of another place, so that a slow or absent one holds up nothing else. */
export class Follower {
  /** Why the place is out of reach. */
  problem: string | undefined;
  /** Its calls as they were last read, which are still worth a look once it has gone. */
  stories: Story[] = [];
  readonly id: string;
  readonly label: string;
  readonly #source: Source;
  #last: Snapshot | undefined;
  #asked: string | undefined;
  #pending = 0;
  #dueS = 0;
  #offsetS = Infinity;
  /** The valves into which this overlay has injected a fault. */
  readonly #injected = new Set<string | null>();

  constructor(id: string, label: string, source: Source) {
    this.id = id;
    this.label = label;
    this.#source = source;
  }

  /** On this page's clock, and marked with the place. `undefined` while it is out of reach. */
  async read(query: Query): Promise<Snapshot | undefined> {
    const key = JSON.stringify(query);
    const isNew = key !== this.#asked && !this.problem && this.#pending < MOST_PENDING;
    if (!isNew && (this.#pending || now() < this.#dueS)) return this.#last;
    this.#asked = key;
    const answer = this.#ask(query, key);
    if (!isNew) return this.#last;
    return new Promise((resolve) => {
      const timer = setTimeout(() => resolve(this.#last), NEW_VIEW_WAIT_MS);
      void answer.then(resolve).then(() => clearTimeout(timer));
    });
  }

  async send(command: Command): Promise<void> {
    if (command.type === 'clear') this.stories = [];
    await this.#source.send(command);
    if (command.type === 'inject') this.#injected.add(command.valve);
    if (command.type === 'heal') this.#injected.delete(command.valve);
    this.#asked = undefined;
  }

  /** Ends the faults that were injected from here. */
  heal(): void {
    for (const valve of this.#injected) this.send({ type: 'heal', valve }).catch(() => {});
  }

  async #ask(query: Query, key: string): Promise<Snapshot | undefined> {
    let snapshot: Snapshot | undefined;
    this.#pending++;
    try {
      snapshot = this.#adopt(await this.#source.read(query));
      this.problem = undefined;
      if (query.stories) this.stories = snapshot.stories;
    } catch (error) {
      this.problem = (error as Error).message;
    }
    this.#pending--;
    this.#dueS = now() + EVERY_S[this.problem ? 'failing' : query.brief ? 'closed' : 'open'];
    if (key === this.#asked) this.#last = snapshot;
    return snapshot;
  }

  /** Changes the snapshot in place, which is a copy that nobody else has. */
  #adopt(snapshot: Snapshot): Snapshot {
    const place: Place = { id: this.id, label: this.label, controllable: snapshot.controllable };
    const measuredS = now() - snapshot.nowS;
    if (measuredS < this.#offsetS || measuredS > this.#offsetS + CLOCK_SLACK_S) this.#offsetS = measuredS;
    const offsetS = this.#offsetS;
    for (const item of [...snapshot.valves, ...snapshot.faults, ...snapshot.stories]) item.place = place;
    for (const valve of snapshot.valves) {
      valve.sampledAtS += offsetS;
      for (const change of valve.details?.changes ?? []) change.atS += offsetS;
    }
    for (const story of snapshot.stories) {
      story.startS += offsetS;
      if (story.endS !== undefined) story.endS += offsetS;
      for (const step of story.steps) step.atS += offsetS;
    }
    return snapshot;
  }
}
