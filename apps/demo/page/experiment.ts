import { listValves, removeValve, valveFetch } from '@valve-fetch/core';
import type { Behaviour, User } from '../api/behaviours.ts';
import type { ApiState, Side } from '../api/control.ts';
import { countCall } from '../call.ts';
import { retryLoop } from '../retry-loop.ts';
import { createTally, type Tally } from '../tally.ts';
import type { Scenario } from './scenarios.ts';

/** How the finished calls of the users beside a noisy one went. */
export interface Neighbours {
  total: number;
  ok: number;
  slowestS: number;
}

interface Order {
  route?: string;
  timeoutS?: number;
  user?: User;
}

/** Sends the same traffic through three fetches, each to its own copy of the API. */
export interface Experiment {
  api: ApiState;
  reachable: boolean;
  calls: Record<Side, Tally>;
  neighbours: Record<Side, Neighbours>;
  scenario: Scenario | undefined;
  steady: boolean;
  refresh(): Promise<void>;
  behave(behaviour: Behaviour): Promise<void>;
  send(calls: number): void;
  toggleSteady(): void;
  /** Stops the traffic and aborts every call. */
  cancel(): void;
  /** Starts afresh: new counts, a new valve and a healthy API, or else the scenario's. */
  restart(scenario?: Scenario): Promise<void>;
}

export const STEADY_PER_SECOND = 15;

const perSide = <T>(create: () => T): Record<Side, T> => ({ plain: create(), loop: create(), valve: create() });

const noCalls = (): Pick<Experiment, 'calls' | 'neighbours'> => ({
  calls: perSide(createTally),
  neighbours: perSide(() => ({ total: 0, ok: 0, slowestS: 0 })),
});

async function callControl(change?: Record<string, string>): Promise<ApiState> {
  const response = await fetch(`/control?${new URLSearchParams(change)}`, { method: change ? 'POST' : 'GET' });
  return response.json();
}

/** Calls `step` with 0, 1, 2… at a rate, until `calls` are done or the function that it returns is called. */
function pace(calls: number, perSecond: number, step: (index: number) => void): () => void {
  let index = 0;
  const tick = (): void => {
    do step(index++);
    while (perSecond === Infinity && index < calls);
    if (index >= calls) clearInterval(timer);
  };
  const timer = setInterval(tick, 1000 / perSecond);
  return () => clearInterval(timer);
}

export async function createExperiment(): Promise<Experiment> {
  let visitor = new AbortController();
  let stopTraffic: (() => void) | undefined;
  let lastId = 0;

  const control = async (change?: Record<string, string>): Promise<void> => {
    const api = await callControl(change).catch(() => undefined);
    experiment.reachable = !!api;
    experiment.api = api ?? experiment.api;
  };

  const callAll = ({ route = 'items', timeoutS, user }: Order = {}): void => {
    const { api, calls, neighbours } = experiment;
    const { signal } = visitor;
    const path = `/${route}/${++lastId}`;
    const headers = user && { authorization: `Bearer ${user}` };
    const timed = timeoutS ? AbortSignal.any([signal, AbortSignal.timeout(timeoutS * 1000)]) : signal;
    const valve = { failureByTimeoutS: timeoutS, deadlineS: timeoutS };
    const count = async (side: Side, pending: Promise<Response>): Promise<void> => {
      const startedAt = performance.now();
      const fate = await countCall(calls[side], pending);
      if (!user || user === 'noisy') return;
      const others = neighbours[side];
      others.total++;
      if (fate === 'ok') others.ok++;
      others.slowestS = Math.max(others.slowestS, (performance.now() - startedAt) / 1000);
    };
    void count('plain', fetch(api.plain.url + path, { headers, signal: timed }));
    void count('loop', retryLoop(api.loop.url + path, { headers, signal: timed }));
    void count('valve', valveFetch(api.valve.url + path, { headers, signal, valve }));
  };

  const play = ({ calls, perSecond, turns, twoRoutes, timeoutS, users }: Scenario): (() => void) =>
    pace(calls, perSecond, (index) => {
      if (turns?.[index]) void experiment.behave(turns[index]);
      callAll({ route: twoRoutes && index % 2 ? 'reports' : 'items', timeoutS, user: users?.[index % users.length] });
    });

  const experiment: Experiment = {
    api: await callControl({ behaviour: 'healthy', reset: '' }),
    reachable: true,
    ...noCalls(),
    scenario: undefined,
    steady: false,
    refresh: () => control(),
    behave: (behaviour) => control({ behaviour }),
    send(calls) {
      while (calls--) callAll();
    },
    toggleSteady() {
      stopTraffic?.();
      experiment.steady = !experiment.steady;
      if (experiment.steady) stopTraffic = pace(Infinity, STEADY_PER_SECOND, () => callAll());
    },
    cancel() {
      stopTraffic?.();
      experiment.steady = false;
      visitor.abort();
      visitor = new AbortController();
    },
    async restart(scenario) {
      experiment.cancel();
      experiment.scenario = scenario;
      const { signal } = visitor;
      await control({ behaviour: scenario?.behaviour ?? 'healthy', reset: '' });
      if (signal.aborted) return;
      for (const { name } of listValves()) removeValve(name);
      Object.assign(experiment, noCalls());
      if (scenario) stopTraffic = play(scenario);
    },
  };
  return experiment;
}
