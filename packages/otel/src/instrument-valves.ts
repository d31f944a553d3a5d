import { type MeterProvider, metrics, type TracerProvider, trace } from '@opentelemetry/api';
import { subscribe } from '@valve-fetch/core';
import { countEvents } from './counters.ts';
import { observeValves } from './gauges.ts';
import { createLabels } from './labels.ts';
import { traceCalls } from './spans.ts';

/** The options of `instrumentValves`. */
export interface InstrumentOptions {
  /**
   * Where metrics go; `false` for none. Gauges are read from `stats()` at each collection, and are 0 for a valve that
   * has been removed. Counters start at `instrumentValves` and survive `reset()`. `stats().totals.failures` is the
   * attempts with `failure` plus those with `timeout`.
   * @default the global provider
   */
  meterProvider?: MeterProvider | false | undefined;
  /**
   * Where spans go; `false` for none. Their kind is internal. A function's span is named after the call's `label`, else
   * the function, else the valve. A call that `AbortSignal.timeout()` ends has the `error.type` `timeout` and the
   * `valve.outcome` `aborted`.
   * @default the global provider
   */
  tracerProvider?: TracerProvider | false | undefined;
  /**
   * How many valves get metrics under their own name. Later ones are counted together as `_OTHER`. That name has no
   * limit gauges.
   * @default 100
   */
  maxValves?: number | undefined;
}

const SCOPE = '@valve-fetch/otel';

/**
 * Reports every valve in the registry, later ones too, to OpenTelemetry. Call it once, after the SDK has started.
 * Returns a function that stops it. The API drops the metrics of a meter that was made before the SDK started.
 */
export function instrumentValves(options: InstrumentOptions = {}): () => void {
  const { meterProvider = metrics, tracerProvider = trace, maxValves = 100, ...unknown } = options;
  for (const name in unknown) {
    throw new TypeError(`valve-fetch: unknown option "${name}"; there are meterProvider, tracerProvider and maxValves`);
  }
  check('meterProvider', 'a MeterProvider or false', meterProvider === false || meterProvider?.getMeter);
  check('tracerProvider', 'a TracerProvider or false', tracerProvider === false || tracerProvider?.getTracer);
  check('maxValves', 'a number, 0 or more', typeof maxValves === 'number' && maxValves >= 0);

  const stops: (() => void)[] = [];
  if (meterProvider) {
    const meter = meterProvider.getMeter(SCOPE);
    const labelsOf = createLabels(maxValves);
    stops.push(observeValves(meter, labelsOf), subscribe(countEvents(meter, labelsOf)));
  }
  if (tracerProvider) stops.push(traceCalls(tracerProvider.getTracer(SCOPE)));
  return () => {
    for (const stop of stops.splice(0)) stop();
  };
}

function check(name: string, expected: string, valid: unknown): void {
  if (!valid) throw new TypeError(`valve-fetch: option "${name}" must be ${expected}`);
}
