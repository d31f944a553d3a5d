import { covers, widen } from './routes.ts';

/** Keeps to a server's quota: pauses when told to, then allows each second what the server has been seen to serve. */
export interface Quota {
  /** The routes that it holds back; empty while no quota is known. */
  routes: string[];
  /** Attempts allowed each second. */
  perSecond: number;
  /** Seconds until an attempt on those routes may start. */
  waitS(nowS: number): number;
  spend(): void;
  /** The server refused an attempt that started at `startedAtS`, and asked for a pause. Says if the pause is news. */
  pause(nowS: number, route: string, durationS: number, startedAtS: number): boolean;
  /** An answer said that `remaining` attempts are left for `resetS`. */
  announce(nowS: number, route: string, remaining: number, resetS: number, startedAtS: number): void;
  served(route: string): void;
}

/** `servedSince` counts the successes that started after a given time. */
export function createQuota(
  servedSince: (sinceS: number) => number,
  inFlight: () => number,
  onChange: () => void,
): Quota {
  let pausedUntilS = -Infinity;
  /** The present window: when it began and ends, and the starts left in it. */
  let fromS = -Infinity;
  let untilS = -Infinity;
  let allowance = Infinity;
  let growth = 0;
  /** When the second that ended in a refusal began. */
  let refusedSinceS: number | undefined;
  /** Nothing is known of the quota, so each success lets two more attempts go. */
  let blind = false;
  /** From headers: the latest count, when it was read, and the highest seen in this window. */
  let announced = Infinity;
  let readAtS = -Infinity;
  let peak = 0;

  /** The server may have yet to count the attempts in flight. */
  const hasRoom = (): boolean => (announced < Infinity ? announced - inFlight() : allowance) > 0;

  const nextWindow = (nowS: number): void => {
    const idle = nowS > Math.max(untilS, pausedUntilS) + 1;
    if (refusedSinceS !== undefined && !idle) {
      const served = servedSince(refusedSinceS);
      blind = !served;
      growth = 0.1;
      quota.perSecond = Math.max(peak, served, 1);
    } else if (idle || hasRoom()) {
      quota.routes = [];
      quota.perSecond = Infinity;
      blind = false;
    } else {
      // Faster each time, so that a lifted quota is soon forgotten.
      quota.perSecond = peak || Math.ceil(quota.perSecond * (1 + growth));
      growth = 2 * growth || 0.1;
    }
    allowance = quota.perSecond;
    fromS = nowS;
    untilS = nowS + 1;
    refusedSinceS = undefined;
    announced = Infinity;
    peak = 0;
    onChange();
  };

  const quota: Quota = {
    routes: [],
    perSecond: Infinity,
    waitS(nowS) {
      if (!quota.routes.length) return 0;
      if (nowS < pausedUntilS) return pausedUntilS - nowS;
      if (nowS >= untilS || refusedSinceS !== undefined) nextWindow(nowS);
      return hasRoom() ? 0 : untilS - nowS;
    },
    spend() {
      allowance--;
    },
    pause(nowS, route, durationS, startedAtS) {
      const { routes } = quota;
      // A wave of refusals is one pause, though each moves its end a little.
      const longer = nowS + durationS > Math.max(pausedUntilS + 0.5, nowS) || nowS >= pausedUntilS;
      quota.routes = widen(routes, route);
      pausedUntilS = Math.max(pausedUntilS, nowS + durationS);
      refusedSinceS ??= Math.max(fromS, startedAtS - 1);
      return longer || quota.routes !== routes;
    },
    announce(nowS, route, remaining, resetS, startedAtS) {
      // A quota with room to spare is none of our business.
      if (remaining < inFlight()) quota.routes = widen(quota.routes, route);
      if (!covers(quota.routes, route)) return;
      // Answers overtake each other: a higher count is only believed of an attempt that started after the last reading.
      if (remaining < announced || startedAtS >= readAtS) {
        announced = remaining;
        readAtS = nowS;
        untilS = nowS + resetS;
      }
      peak = Math.max(peak, remaining + 1);
      blind = false;
    },
    served(route) {
      if (blind && covers(quota.routes, route)) allowance += 2;
    },
  };
  return quota;
}
