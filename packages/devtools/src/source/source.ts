import type { CircuitState, RingEntry, ValveEvent, ValveStats } from '@valve-fetch/core';

/** All that the interface knows of the valves, whether they are in this page or in another process. */
export interface Source {
  /** The present state. The interface asks again when it is ready for more, so nothing ever queues up for it. */
  read(query: Query): Promise<Snapshot>;
  /** Rejects with an error that is fit to show. */
  send(command: Command): Promise<void>;
}

export interface Query {
  /** Whether to listen to events from now on. That is what costs time on each call. */
  record: boolean;
  stories?: boolean;
  /** The valve to give details of, or `true` for all of them. */
  details?: string | true | undefined;
}

/** Plain data. Times are seconds on the source's own clock, since each valve may have a different one. */
export interface Snapshot {
  nowS: number;
  controllable: boolean;
  valves: ValveView[];
  faults: Fault[];
  /** Newest first. */
  stories: Story[];
  /** Calls left out because too many were running at once. */
  skipped: number;
}

export interface ValveView extends ValveStats {
  /** The path prefixes that the open circuit or the pause covers; empty for all. */
  routes: string[];
  /** What is left of a pause that the server asked for. */
  pausedForS: number;
  /** One a second, oldest first; `null` where nothing was recorded. */
  samples: (Sample | null)[];
  /** When the last sample ends. */
  sampledAtS: number;
  details?: Details | undefined;
}

export interface Details {
  ring: RingEntry[];
  options: Record<string, string | number | boolean>;
  /** Oldest first. */
  changes: Change[];
}

export interface Sample {
  /** The worst in that second, as `inFlight` is the most. */
  state: CircuitState;
  successes: number;
  failures: number;
  refused: number;
  inFlight: number;
  limits: ValveStats['limits'];
  /** `null` while the ring buffer is empty. */
  latencyS: ValveStats['latencyS'] | null;
}

type Without<Event, Key extends string> = Event extends unknown ? Omit<Event, Key> : never;

export type Change = Without<Extract<ValveEvent, { type: 'circuit' | 'limit' | 'pause' | 'share' }>, 'valve'>;

/** `because` is what lay behind a wait or a refusal: why the circuit opened, or what the limit was. */
export type Step =
  | (Without<Extract<ValveEvent, { id: number }>, 'valve' | 'id' | 'label' | 'parent'> & { because?: string })
  | { type: 'fault'; atS: number; fault: Fault };

/** What became of one call, or of a request that a layer answered without one. */
export interface Story {
  id: number;
  /** The id to cancel; `undefined` while there is no call. */
  callId: number | undefined;
  valve: string;
  label: string;
  startS: number;
  /** `undefined` while the call runs. */
  endS: number | undefined;
  /** It waited, was slow or did not succeed at the first attempt. */
  troubled: boolean;
  steps: Step[];
}

export interface Fault {
  /** `null` for every valve. */
  valve: string | null;
  kind: 'latency' | 'status' | 'network' | 'offline';
  /** The share of attempts to hit. */
  percent: number;
  /** The status, or the seconds of latency. */
  amount: number;
}

export type Command =
  | { type: 'open' | 'close' | 'reset' | 'cancelAll'; valve: string }
  | { type: 'cancel'; valve: string; id: number }
  | { type: 'limit'; valve: string; maxReqPerSecond: number; maxSimultaneousRequests: number }
  | ({ type: 'inject' } & Fault)
  | { type: 'heal'; valve: string | null }
  | { type: 'clear' };

/** How many seconds of samples a valve keeps. */
export const HISTORY_S = 60;
