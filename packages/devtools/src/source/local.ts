import { getValve, listValves, subscribe, type Valve, type ValveEvent } from '@valve-fetch/core';
import { runCommand } from './commands.ts';
import { createFaults } from './faults.ts';
import { createHistory, type History } from './history.ts';
import type { Source } from './source.ts';
import { createStories } from './stories.ts';

export interface LocalSource extends Source {
  /** Stops recording and ends every fault. The next `read` may start recording again. */
  stop(): void;
}

const now = (): number => performance.now() / 1000;

/** The valves of this page or process. Until it is asked to record or to inject, it listens to nothing. */
export function createLocalSource(controllable = true): LocalSource {
  const stories = createStories();
  const histories = new WeakMap<Valve, History>();
  const faults = createFaults((fault) => stories.addFault(fault, now()));
  let sampler: ReturnType<typeof setInterval> | undefined;
  let unsubscribe: (() => void) | undefined;

  const historyOf = (valve: Valve): History =>
    histories.get(valve) ?? histories.set(valve, createHistory(valve, now())).get(valve)!;

  const onEvent = (event: ValveEvent): void => {
    const valve = getValve(event.valve);
    if (event.type === 'added' || event.type === 'removed') faults.follow(event.valve, valve);
    if (!sampler) return;
    const nowS = now();
    const history = valve && historyOf(valve);
    history?.add(event, nowS);
    if ('id' in event) stories.add(event, nowS, history?.explain(event));
  };

  /** A fault has to reach later valves too, so it needs the events even when nothing is recorded. */
  const listenIfNeeded = (): void => {
    if (sampler || faults.list().length) unsubscribe ??= subscribe(onEvent);
    else unsubscribe = void unsubscribe?.();
  };

  const record = (on: boolean): void => {
    if (on === !!sampler) return;
    if (on) {
      for (const valve of listValves()) historyOf(valve).resume(now());
      sampler = setInterval(() => listValves().forEach((valve) => historyOf(valve).sample(now())), 1000);
      sampler.unref?.();
    } else {
      sampler = void clearInterval(sampler);
      stories.abandon();
    }
    faults.keepAbortable(on && controllable);
    listenIfNeeded();
  };

  return {
    async read({ record: on, details, stories: withStories }) {
      record(on);
      const nowS = now();
      return {
        nowS,
        controllable,
        valves: listValves().map((valve) => historyOf(valve).view(nowS, details === true || details === valve.name)),
        faults: faults.list(),
        stories: withStories ? stories.list() : [],
        skipped: stories.skipped,
      };
    },
    async send(command) {
      runCommand(command, faults, stories);
      listenIfNeeded();
    },
    stop() {
      faults.stop();
      record(false);
      listenIfNeeded();
    },
  };
}
