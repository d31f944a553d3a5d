import type { ValveEvent, ValveListener } from '../valve/events.ts';

type Level = 'debug' | 'info' | 'warn';

/** `console`, pino, winston or the like. A level that it lacks is not logged. */
export type Logger = { [Name in Level]?: ((line: string) => unknown) | undefined };

function levelOf(event: ValveEvent): Level {
  switch (event.type) {
    case 'outcome':
    case 'settled':
      return ['success', 'ignored', 'aborted'].includes(event.outcome) ? 'debug' : 'warn';
    case 'circuit':
      return event.state === 'open' ? 'warn' : 'info';
    case 'share':
      return event.connected ? 'info' : 'warn';
    case 'rejected':
    case 'pause':
      return 'warn';
    case 'retry':
    case 'giveUp':
    case 'limit':
      return 'info';
    default:
      return 'debug';
  }
}

/** Text is quoted, so that a line break in a name cannot forge a log line. */
function formatFields(fields: object, prefix = ''): string[] {
  return Object.entries(fields).flatMap(([key, value]) => {
    if (value === undefined) return [];
    if (typeof value === 'number') return `${prefix}${key}=${+value.toFixed(3)}`;
    if (typeof value !== 'object' || Array.isArray(value)) return `${prefix}${key}=${JSON.stringify(value)}`;
    // A hold has a `reason` of its own, beside the event's.
    return formatFields(value, key === 'hold' ? 'hold.' : '');
  });
}

/**
 * Makes a listener that writes each event as one line. The lines of one call share its id. `warn` gets a failed attempt
 * or call, a refusal, a pause, an opened circuit and a lost shared store. `info` gets a retry or why there is none, a
 * change of limits and a recovery. `debug` gets the rest.
 * @example subscribe(logTo(console)); // retry valve="db" call=7 attempt=1 delayS=0.2 reason="Error ECONNRESET"
 */
export function logTo(logger: Logger): ValveListener {
  if (!(logger?.debug || logger?.info || logger?.warn)) {
    throw new TypeError('valve-fetch: logTo takes a logger with a debug, info or warn method');
  }
  return (event) => {
    const { type, valve, id: call, atS: _, ...details } = event as ValveEvent & { id?: number };
    return logger[levelOf(event)]?.([type, ...formatFields({ valve, call, ...details })].join(' '));
  };
}
