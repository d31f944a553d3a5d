import assert from 'node:assert/strict';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { createValve } from '@valve-fetch/core';
import { instrumentValves } from '@valve-fetch/otel';
import { flaky } from './support/work.ts';

class Reader extends MetricReader {
  protected async onForceFlush(): Promise<void> {}
  protected async onShutdown(): Promise<void> {}
}

const reader = new Reader();
const exporter = new InMemorySpanExporter();
const stop = instrumentValves({
  meterProvider: new MeterProvider({ readers: [reader] }),
  tracerProvider: new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }),
  maxValves: 10,
});

const valve = createValve({
  name: 'db',
  maxSimultaneousRequests: 4,
  maxRetryCount: 1,
  retryDelayS: 0,
  eventReporter: {},
});
await valve.run(flaky(1), { label: 'find' });
valve.open();
await assert.rejects(valve.run(flaky(0)));

// Dashboards and alerts are written against these names.
const series = new Map<string, unknown>();
for (const { descriptor, dataPoints } of (await reader.collect()).resourceMetrics.scopeMetrics.flatMap(
  ({ metrics }) => metrics,
)) {
  for (const { attributes, value } of dataPoints) {
    assert.equal(attributes['valve.name'], 'db');
    const label = attributes['valve.outcome'] ?? attributes['valve.reason'] ?? attributes['valve.circuit.state'] ?? '';
    series.set(`${descriptor.name} ${label}`.trim(), typeof value === 'number' ? value : value.count);
  }
}
const expected = {
  'valve.circuit.state open': 1,
  'valve.active_attempts': 0,
  'valve.queue.size': 0,
  'valve.limit.rate': -1,
  'valve.limit.concurrency': 4,
  'valve.calls success': 1,
  'valve.calls rejected': 1,
  'valve.attempts failure': 1,
  'valve.retries': 1,
  'valve.rejections circuit': 1,
  'valve.circuit.transitions open': 1,
  'valve.call.duration success': 1,
  'valve.attempt.duration failure': 1,
};
for (const [name, value] of Object.entries(expected)) assert.equal(series.get(name), value, name);

const [span] = exporter.getFinishedSpans();
assert(span);
assert.deepEqual(
  [span.name, span.attributes['valve.outcome'], span.attributes['valve.attempts']],
  ['valve find', 'success', 2],
);
assert.deepEqual(
  span.events.map(({ name }) => name),
  ['valve.attempt', 'valve.outcome', 'valve.retry', 'valve.attempt', 'valve.outcome'],
);
stop();
