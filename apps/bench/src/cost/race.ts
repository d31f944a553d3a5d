import { inTurns } from '../figures.ts';
import { startWorker, type Worker } from '../worker.ts';
import { CALLER_NAMES, type CallerName } from './callers.ts';
import type { CallName } from './calls.ts';
import type * as Timer from './timer.ts';

type Subject = Worker<typeof Timer>;

export const startTimer = (): Promise<Subject> => startWorker<typeof Timer>(new URL('timer.ts', import.meta.url));

/** Nanoseconds a call. Gives each contender a process of its own, so that none runs on code compiled for another. */
export async function race<Name extends string | number>(
  names: readonly Name[],
  rounds: number,
  setUp: (worker: Subject, name: Name) => unknown,
  measure: (worker: Subject, name: Name) => Promise<number> = (worker) => worker.time(40),
): Promise<Record<Name, number>> {
  const workers: Subject[] = [];
  for (const name of names) {
    workers.push(await startTimer());
    await setUp(workers.at(-1)!, name);
  }
  const times = await inTurns(
    rounds,
    workers.map((worker, at) => () => measure(worker, names[at]!)),
  );
  await Promise.all(workers.map((worker) => worker.stop()));
  return Object.fromEntries(names.map((name, at) => [name, times[at]])) as Record<Name, number>;
}

export function raceCall(call: CallName, rounds: number): Promise<Record<CallerName, number>> {
  return race(CALLER_NAMES, rounds, (worker, name) => worker.useStub(name, call));
}

export function raceGuards(rounds: number): Promise<Record<Timer.GuardName, number>> {
  return race(['valve.add', 'opossum', 'cockatiel', 'no guard'], rounds, (worker, name) => worker.useGuard(name));
}
