import type { Hold } from '@valve-fetch/core';
import type { Change, Fault, ValveView } from '../source/source.ts';
import { capitalize, count, duration, percent, plural } from './format.ts';

/** A colour with a meaning. Each is a class in the style sheet. */
export type Tone = 'ok' | 'warn' | 'bad' | 'info' | 'idle' | 'fault';

export interface Condition {
  /** Higher is worse; 0 is no trouble. */
  rank: number;
  tone: Tone;
  word: string;
  sentence: string;
}

export const STATE_TONES = { closed: 'ok', 'half-open': 'warn', open: 'bad' } as const;

/** A stray failure is not worth anyone's attention. */
const FAILING_PERCENTAGE = 5;

const onRoutes = (routes: string[]): string => (routes.length ? ` on ${routes.join(', ')}` : '');

function describeOpen({ retryAfterS, routes }: ValveView): string {
  if (retryAfterS === Infinity) return 'Held open by hand';
  return `${retryAfterS ? `Next probe in ${retryAfterS.toFixed(1)} s` : 'The next call goes through'}${onRoutes(routes)}`;
}

/** What a call waits for, by the kind of hold in its way. */
export const AWAITED: Record<Hold['kind'], string> = {
  pause: 'the end of the server’s pause',
  pace: 'a pace that the server can take',
  quota: 'the server’s quota',
  stall: 'the server to recover',
  circuit: 'the server to recover',
};

const onScope = ({ scope }: Hold): string => (scope === '*' || scope === '/*' ? '' : ` on ${scope}`);

/** The one thing to say of a valve. */
export function conditionOf(valve: ValveView): Condition {
  const { state, inFlight, queued, failPercentage, pausedForS, routes, limits, holds = [] } = valve;
  const holdOf = (kind: Hold['kind']): Hold | undefined => holds.find((hold) => hold.kind === kind);
  const is = (rank: number, tone: Tone, word: string, sentence: string): Condition => ({ rank, tone, word, sentence });
  if (state === 'open') return is(8, 'bad', 'open', describeOpen(valve));
  if (state === 'half-open') {
    return is(
      7,
      'warn',
      'half-open',
      (inFlight ? 'A probe is in flight' : 'The next call is a probe') + onRoutes(routes),
    );
  }
  if (valve.connected === false) return is(6, 'warn', 'cut off', 'Cannot reach its shared store');
  const stall = holdOf('stall');
  if (stall) {
    const waiting = queued ? `; ${plural(queued, 'call')} waiting` : '';
    return is(5, 'warn', 'stalled', `Nothing gets through${onScope(stall)}${waiting}`);
  }
  const pause = holdOf('pause');
  if (pause?.forS)
    return is(4, 'info', 'paused', `Paused by the server for ${pause.forS.toFixed(1)} s${onScope(pause)}`);
  // A valve of an older version has no holds to show.
  if (!valve.holds && pausedForS)
    return is(4, 'info', 'paused', `Paused by the server for ${pausedForS.toFixed(1)} s${onRoutes(routes)}`);
  if (failPercentage >= FAILING_PERCENTAGE) {
    return is(3, 'warn', 'failing', `${percent(failPercentage)} of recent attempts failed`);
  }
  if (queued) {
    const hold = holds.find(({ remaining }) => remaining === 0) ?? holdOf('pace') ?? holdOf('quota');
    const cause = inFlight + 1 > limits.simultaneous ? 'a slot' : hold ? AWAITED[hold.kind] : 'the rate limit';
    return is(2, 'info', 'queueing', `${plural(queued, 'call')} waiting for ${cause}`);
  }
  // Of one rank, so that cards do not change places whenever a valve falls quiet.
  return inFlight || valve.reqPerS || valve.latencyS.p99
    ? is(0, 'ok', 'healthy', 'Healthy')
    : is(0, 'idle', 'idle', 'Idle');
}

/** The worst of all, in a word or two: "2 open". */
export function summarize(valves: ValveView[]): { tone: Tone; text: string } {
  const conditions = valves.map(conditionOf).sort((one, other) => other.rank - one.rank);
  const [worst] = conditions;
  if (!worst) return { tone: 'idle', text: 'No valves' };
  if (!worst.rank) return { tone: 'ok', text: 'Healthy' };
  return { tone: worst.tone, text: `${conditions.filter(({ rank }) => rank === worst.rank).length} ${worst.word}` };
}

export function describeChange(change: Change): [Tone, string] {
  const { reason } = change;
  switch (change.type) {
    case 'circuit': {
      const { state, cooldownS, routes } = change;
      const length = cooldownS && cooldownS < Infinity ? ` for ${duration(cooldownS)}` : '';
      return [
        STATE_TONES[state],
        `${capitalize(state)}${length}${state === 'open' ? onRoutes(routes) : ''}: ${reason}`,
      ];
    }
    case 'limit': {
      const { reqPerS, simultaneous } = change.limits;
      const limits = [
        reqPerS < Infinity && `${count(reqPerS)} a second`,
        simultaneous < Infinity && `${count(simultaneous)} at once`,
      ].filter(Boolean);
      return ['info', `${limits.length ? `Limited to ${limits.join(' and ')}` : 'Limits lifted'}: ${reason}`];
    }
    case 'pause':
      return ['info', `Paused for ${duration(change.durationS)}${onRoutes(change.routes)}: ${reason}`];
    case 'share':
      return change.connected ? ['ok', `Sharing: ${reason}`] : ['warn', `Cut off from the store: ${reason}`];
  }
}

export function describeFault({ kind, amount }: Fault): string {
  if (kind === 'latency') return `${duration(amount)} of latency`;
  return kind === 'status' ? `status ${amount}` : kind === 'network' ? 'a network error' : 'offline errors';
}
