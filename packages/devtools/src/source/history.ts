import type { CircuitState, Valve, ValveEvent, ValveStats } from '@valve-fetch/core';
import { type Change, type Details, HISTORY_S, type Sample, type ValveView } from './source.ts';
import { toPlain, toText } from './text.ts';

const MOST_CHANGES = 50;
const MOST_RING_ENTRIES = 1000;

/** The last minute of one valve. */
export interface History {
  add(event: ValveEvent, nowS: number): void;
  /** What lies behind a wait or a refusal, as far as is known. */
  explain(event: ValveEvent): string | undefined;
  /** Closes the present second. */
  sample(nowS: number): void;
  /** Recording goes on after a break: what happened meanwhile belongs to no sample. */
  resume(nowS: number): void;
  view(nowS: number, withDetails: boolean): ValveView;
}

function describeOption(value: unknown): string | number | boolean {
  if (!Array.isArray(value)) return toPlain(value);
  return toText(value.map((item) => (Array.isArray(item) ? item.map(toText).join('–') : toText(item))).join(', '));
}

const narrowRoutes = (routes: string[]): string[] => routes.filter((route) => route.length > 1).map(toText);

export function createHistory(valve: Valve, createdAtS: number): History {
  const changes: Change[] = [];
  let samples: (Sample | null)[] = [];
  let sampledAtS = createdAtS;
  let before = valve.stats();
  let inFlight = before.inFlight;
  let mostInFlight = inFlight;
  let worstState: CircuitState = before.state;
  let openRoutes: string[] = [];
  let openReason: string | undefined;
  let limit: Pick<ValveStats, 'limits'> & { reason?: string } = before;
  let pause = { untilS: 0, routes: [] as string[] };

  const note = (change: Change): void => {
    // An adaptive limit moves in many small steps, which would crowd out the rest.
    const last = changes.at(-1);
    if (change.type === 'limit' && last?.type === 'limit' && last.reason === change.reason) changes.pop();
    if (changes.push(change) > MOST_CHANGES) changes.shift();
  };

  /** Ends the samples with `latest`, after a gap for each second that was missed. */
  const extend = (nowS: number, latest: Sample | null, stats = valve.stats()): void => {
    const missed = Math.max(0, Math.min(HISTORY_S, Math.round(nowS - sampledAtS) - 1));
    samples = [...samples, ...Array<null>(missed).fill(null), latest].slice(-HISTORY_S);
    sampledAtS = nowS;
    before = stats;
    worstState = stats.state;
    mostInFlight = inFlight = stats.inFlight;
  };

  const details = (): Details => ({
    ring: valve.recent().slice(-MOST_RING_ENTRIES),
    changes: [...changes],
    options: Object.fromEntries(
      Object.entries(valve.options()).flatMap(([key, value]) =>
        value === undefined ? [] : [[key, describeOption(value)]],
      ),
    ),
  });

  return {
    add(event, atS) {
      switch (event.type) {
        case 'attempt':
          mostInFlight = Math.max(mostInFlight, ++inFlight);
          break;
        case 'outcome':
          inFlight--;
          break;
        case 'share':
          return note({ ...event, atS });
        case 'limit':
          limit = event;
          return note({ ...event, atS });
        case 'pause':
          pause = { untilS: atS + event.durationS, routes: narrowRoutes(event.routes) };
          return note({ ...event, atS, routes: pause.routes });
        case 'circuit':
          openRoutes = narrowRoutes(event.routes);
          if (event.state === 'open' && event.reason !== 'probe failed') openReason = event.reason;
          if (event.state !== 'closed' && worstState !== 'open') worstState = event.state;
          return note({ ...event, atS, routes: openRoutes });
      }
    },
    explain(event) {
      if (event.type !== 'queued' && event.type !== 'rejected') return undefined;
      const { reason } = event;
      if (reason === 'circuit') return openReason;
      const most = reason === 'reqPerS' || reason === 'simultaneous' ? limit.limits[reason] : Infinity;
      if (most === Infinity) return undefined;
      const amount = reason === 'reqPerS' ? `${+most.toPrecision(3)} a second` : `${Math.floor(most)} at once`;
      return limit.reason ? `${amount}: ${limit.reason}` : amount;
    },
    sample(nowS) {
      const stats = valve.stats();
      // A late timer must not pass for a burst, and `reset` takes the totals back to zero.
      const seconds = Math.max(1, Math.round(nowS - sampledAtS));
      const rate = (key: 'successes' | 'failures' | 'rejected'): number =>
        (stats.totals[key] - (stats.totals[key] < before.totals[key] ? 0 : before.totals[key])) / seconds;
      const latest: Sample = {
        state: worstState,
        successes: rate('successes'),
        failures: rate('failures'),
        refused: rate('rejected'),
        inFlight: mostInFlight,
        limits: stats.limits,
        latencyS: stats.latencyS.p99 ? stats.latencyS : null,
      };
      extend(nowS, latest, stats);
    },
    resume(nowS) {
      extend(nowS, null);
      openRoutes = [];
      openReason = undefined;
      limit = before;
    },
    view(nowS, withDetails) {
      const stats = valve.stats();
      const pausedForS = Math.max(0, pause.untilS - nowS);
      const routes = stats.state !== 'closed' ? openRoutes : pausedForS ? pause.routes : [];
      return { ...stats, routes, pausedForS, samples, sampledAtS, details: withDetails ? details() : undefined };
    },
  };
}
