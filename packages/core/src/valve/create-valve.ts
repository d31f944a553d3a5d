import { ConsoleValveEventReporter } from './console-reporter.ts';
import { valveDefaults } from './defaults.ts';
import { Engine } from './engine.ts';
import { publishValve } from './publish-valve.ts';
import type { Valve, ValveOptions } from './valve.ts';

/**
 * Makes a valve for any async function, and enters it in the registry.
 * @example
 * const valve = createValve({ name: 'db', maxReqPerSecond: 10, fullCloseAfterNFailures: 5, maxRetryCount: 2 });
 * const query = valve.add(runQuery);
 */
export function createValve(options: ValveOptions): Valve {
  const engine = new Engine(options, { ...valveDefaults(), eventReporter: new ConsoleValveEventReporter() });
  if (!engine.config.settings.name) throw new TypeError('valve-fetch: option "name" is required');
  return publishValve(engine);
}
