import type { Attributes, BatchObservableCallback, Meter, Observable } from '@opentelemetry/api';
import { type CircuitState, listValves, type ValveStats } from '@valve-fetch/core';
import { type LabelsOf, OTHER_VALVES } from './labels.ts';

const STATES: CircuitState[] = ['closed', 'open', 'half-open'];

/** Exporters that speak JSON cannot carry Infinity. */
const NO_LIMIT = -1;

/** Reads `stats()` whenever the SDK collects. Returns a function that stops that. */
export function observeValves(meter: Meter, labelsOf: LabelsOf): () => void {
  const gauge = (name: string, unit: string, description: string): Observable =>
    meter.createObservableGauge(name, { unit, description });
  const gauges = {
    state: gauge('valve.circuit.state', '{valve}', 'Valves whose circuit is in this state.'),
    active: gauge('valve.active_attempts', '{attempt}', 'Attempts in flight.'),
    queued: gauge('valve.queue.size', '{call}', 'Calls that wait in the queue.'),
    rate: gauge('valve.limit.rate', '{attempt}/s', 'The rate limit in force; -1 for none.'),
    concurrency: gauge('valve.limit.concurrency', '{attempt}', 'The concurrency limit in force; -1 for none.'),
    disconnected: gauge('valve.share.disconnected', '{valve}', 'Shared valves that cannot reach their store.'),
  };

  // The SDK repeats the last value of a series that is no longer observed, so one that has begun is always observed.
  const series = new Map<Attributes, { shared: boolean }>();

  const collect: BatchObservableCallback = (result) => {
    const all = listValves().map((valve) => ({ labels: labelsOf(valve.name), stats: valve.stats() }));
    for (const { labels, stats } of all) {
      series.set(labels, { shared: stats.connected !== undefined || !!series.get(labels)?.shared });
    }
    for (const [labels, { shared }] of series) {
      const valves = all.filter((valve) => valve.labels === labels).map((valve) => valve.stats);
      const sum = (observable: Observable, read: (stats: ValveStats) => number | boolean, more?: Attributes): void => {
        const total = valves.reduce((soFar, stats) => soFar + Number(read(stats)), 0);
        result.observe(observable, total < Infinity ? total : NO_LIMIT, { ...labels, ...more });
      };

      for (const state of STATES) sum(gauges.state, (stats) => stats.state === state, { 'valve.circuit.state': state });
      sum(gauges.active, (stats) => stats.inFlight);
      sum(gauges.queued, (stats) => stats.queued);
      if (shared) sum(gauges.disconnected, (stats) => stats.connected === false);
      if (labels === OTHER_VALVES) continue;
      sum(gauges.rate, (stats) => stats.limits.reqPerS);
      sum(gauges.concurrency, (stats) => stats.limits.simultaneous);
    }
  };

  meter.addBatchObservableCallback(collect, Object.values(gauges));
  return () => meter.removeBatchObservableCallback(collect, Object.values(gauges));
}
