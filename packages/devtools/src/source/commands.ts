import { getValve, type Valve } from '@valve-fetch/core';
import type { Faults } from './faults.ts';
import type { Command, Fault } from './source.ts';
import type { Stories } from './stories.ts';
import { toText } from './text.ts';

const MOST_LATENCY_S = 60;

const within = (value: unknown, least: number, most: number): boolean =>
  typeof value === 'number' && value >= least && value <= most;

function need(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new RangeError(problem);
}

function valveNamed(name: string): Valve {
  const valve = getValve(name);
  need(valve, `There is no valve named "${toText(name)}".`);
  return valve;
}

function checkFault({ valve, kind, percent, amount }: Fault): Fault {
  if (valve !== null) valveNamed(valve);
  need(['latency', 'status', 'network', 'offline'].includes(kind), `"${toText(kind)}" is not a kind of fault.`);
  need(within(percent, 1, 100), 'The share of attempts must be from 1 to 100%.');
  if (kind === 'latency') need(within(amount, 0, MOST_LATENCY_S), `Latency must be from 0 to ${MOST_LATENCY_S} s.`);
  else if (kind === 'status') need(within(amount, 400, 599) && !(amount % 1), 'The status must be from 400 to 599.');
  else amount = 0;
  return { valve, kind, percent, amount };
}

/** Carries a command out. It may have come over the network, so every field is checked and no other is used. */
export function runCommand(command: Command, faults: Faults, stories: Stories): void {
  switch (command.type) {
    case 'open':
    case 'close':
    case 'reset':
    case 'cancelAll':
      return valveNamed(command.valve)[command.type]();
    case 'cancel':
      return valveNamed(command.valve).cancel(command.id);
    case 'limit': {
      const { maxReqPerSecond, maxSimultaneousRequests } = command;
      need(within(maxReqPerSecond, Number.MIN_VALUE, Infinity), 'The rate limit must be a number above 0.');
      need(within(maxSimultaneousRequests, 1, Infinity), 'The concurrency limit must be a number, 1 or more.');
      return valveNamed(command.valve).configure({ maxReqPerSecond, maxSimultaneousRequests });
    }
    case 'inject':
      return faults.inject(checkFault(command));
    case 'heal':
      return faults.heal(command.valve);
    case 'clear':
      return stories.clear();
    default:
      need(false, `"${toText((command as Command).type)}" is not a command.`);
  }
}
