import type { Attributes, Counter, Histogram, Meter } from '@opentelemetry/api';
import type { ValveListener } from '@valve-fetch/core';
import type { LabelsOf } from './labels.ts';

/** The buckets that the conventions give for HTTP durations, and three more for calls that queue or back off. */
const BUCKETS_S = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10, 30, 60, 120];

/** Counts from events, not from `stats()`, so that no counter falls when a valve is reset, replaced or dropped. */
export function countEvents(meter: Meter, labelsOf: LabelsOf): ValveListener {
  const counter = (name: string, unit: string, description: string): Counter =>
    meter.createCounter(name, { unit, description });
  const histogram = (name: string, description: string): Histogram =>
    meter.createHistogram(name, { unit: 's', description, advice: { explicitBucketBoundaries: BUCKETS_S } });

  const calls = counter('valve.calls', '{call}', 'Calls that have ended.');
  const attempts = counter('valve.attempts', '{attempt}', 'Attempts that have ended.');
  const retries = counter('valve.retries', '{attempt}', 'Attempts started after the first of a call.');
  const rejections = counter('valve.rejections', '{rejection}', 'Calls and retries that the valve refused.');
  const transitions = counter('valve.circuit.transitions', '{transition}', 'Times that the circuit entered a state.');
  const callDuration = histogram('valve.call.duration', 'Duration of calls: queue, attempts and backoff.');
  const attemptDuration = histogram('valve.attempt.duration', 'Duration of attempts.');
  const queueDuration = histogram('valve.queue.duration', 'Duration of waits in the queue.');

  /** When each call that is now in a queue entered it. */
  const queuedAtS = new Map<number, number>();

  return (event) => {
    const labels = (more?: Attributes): Attributes => ({ ...labelsOf(event.valve), ...more });
    if ((event.type === 'attempt' || event.type === 'settled') && queuedAtS.has(event.id)) {
      queueDuration.record(event.atS - queuedAtS.get(event.id)!, labels());
      queuedAtS.delete(event.id);
    }
    switch (event.type) {
      case 'queued':
        return void queuedAtS.set(event.id, event.atS);
      case 'attempt':
        return event.attempt > 1 ? retries.add(1, labels()) : undefined;
      case 'outcome':
      case 'settled': {
        const [count, duration] = event.type === 'outcome' ? [attempts, attemptDuration] : [calls, callDuration];
        const attributes = labels({ 'valve.outcome': event.outcome });
        count.add(1, attributes);
        return duration.record(event.durationS, attributes);
      }
      case 'rejected':
        return rejections.add(1, labels({ 'valve.reason': event.reason }));
      case 'circuit':
        return transitions.add(1, labels({ 'valve.circuit.state': event.state }));
    }
  };
}
