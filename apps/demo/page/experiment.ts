import { listValves, removeValve, valveFetch } from '@valve-fetch/core';
import type { Behaviour } from '../api/behaviours.ts';
import type { ApiState, Side } from '../api/control.ts';
import { countCall } from '../call.ts';
import { createTally, type Tally } from '../tally.ts';
import type { Scenario } from './scenarios.ts';

/** Sends the same traffic through both fetches, each to its own copy of the API. */
export interface Experiment {
  api: ApiState;
  reachable: boolean;
  calls: Record<Side, Tally>;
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
  let user = new AbortController();
  let stopTraffic: (() => void) | undefined;
  let lastId = 0;

  const control = async (change?: Record<string, string>): Promise<void> => {
    const api = await callControl(change).catch(() => undefined);
    experiment.reachable = !!api;
    experiment.api = api ?? experiment.api;
  };

  const callBoth = (route = 'items', patienceS?: number): void => {
    const { api, calls } = experiment;
    const { signal } = user;
    const path = `/${route}/${++lastId}`;
    const timed = patienceS ? AbortSignal.any([signal, AbortSignal.timeout(patienceS * 1000)]) : signal;
    const valve = { failureByTimeoutS: patienceS, deadlineS: patienceS };
    void countCall(calls.plain, fetch(api.plain.url + path, { signal: timed }));
    void countCall(calls.valve, valveFetch(api.valve.url + path, { signal, valve }));
  };

  const play = ({ calls, perSecond, turns, twoRoutes, patienceS }: Scenario): (() => void) =>
    pace(calls, perSecond, (index) => {
      if (turns?.[index]) void experiment.behave(turns[index]);
      callBoth(twoRoutes && index % 2 ? 'reports' : 'items', patienceS);
    });

  const experiment: Experiment = {
    api: await callControl({ behaviour: 'healthy', reset: '' }),
    reachable: true,
    calls: { plain: createTally(), valve: createTally() },
    scenario: undefined,
    steady: false,
    refresh: () => control(),
    behave: (behaviour) => control({ behaviour }),
    send(calls) {
      while (calls--) callBoth();
    },
    toggleSteady() {
      stopTraffic?.();
      experiment.steady = !experiment.steady;
      if (experiment.steady) stopTraffic = pace(Infinity, STEADY_PER_SECOND, () => callBoth());
    },
    cancel() {
      stopTraffic?.();
      experiment.steady = false;
      user.abort();
      user = new AbortController();
    },
    async restart(scenario) {
      experiment.cancel();
      experiment.scenario = scenario;
      const { signal } = user;
      await control({ behaviour: scenario?.behaviour ?? 'healthy', reset: '' });
      if (signal.aborted) return;
      for (const { name } of listValves()) removeValve(name);
      experiment.calls = { plain: createTally(), valve: createTally() };
      if (scenario) stopTraffic = play(scenario);
    },
  };
  return experiment;
}
