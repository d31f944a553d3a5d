import type { VNode } from 'preact';
import { useEffect, useReducer } from 'preact/hooks';
import { type Experiment, STEADY_PER_SECOND } from './experiment.ts';
import { Lane } from './lane.tsx';
import { SCENARIOS } from './scenarios.ts';

const MOODS = ['healthy', 'flaky', 'slow', 'rate-limited', 'down'] as const;
const LANES = [
  ['plain', 'fetch'],
  ['loop', 'retryLoop'],
  ['valve', 'valveFetch'],
] as const;
const REFRESH_MS = 150;

export function App({ experiment }: { experiment: Experiment }): VNode {
  const { api, calls, neighbours, scenario } = experiment;
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    const poll = async (): Promise<void> => {
      await experiment.refresh();
      redraw();
      timer = setTimeout(poll, experiment.reachable ? REFRESH_MS : 1000);
    };
    void poll();
    return () => clearTimeout(timer);
  }, []);

  const button = (label: string, act: () => unknown, pressed?: boolean): VNode => (
    <button
      key={label}
      type="button"
      aria-pressed={pressed}
      onClick={() => Promise.resolve(act()).then(() => redraw())}
    >
      {label}
    </button>
  );

  return (
    <main>
      <header>
        <h1>valve-fetch</h1>
        <p>The same calls through three fetches, against three copies of one misbehaving API.</p>
      </header>

      <div class="controls">
        <div role="group" aria-labelledby="scenario">
          <span id="scenario">Scenario</span>
          <div class="buttons">
            {SCENARIOS.map((each) => button(each.name, () => experiment.restart(each), each === scenario))}
          </div>
        </div>
        <div role="group" aria-labelledby="api">
          <span id="api">The API is</span>
          <div class="buttons joined">
            {MOODS.map((mood) => button(mood, () => experiment.behave(mood), mood === api.valve.behaviour))}
          </div>
        </div>
        <div role="group" aria-labelledby="traffic">
          <span id="traffic">Traffic</span>
          <div class="buttons">
            {button('Send 1', () => experiment.send(1))}
            {button('Send 30', () => experiment.send(30))}
            {button(`${STEADY_PER_SECOND} a second`, experiment.toggleSteady, experiment.steady)}
            {button('Cancel requests', experiment.cancel)}
            {button('Start over', () => experiment.restart())}
          </div>
        </div>
      </div>

      <p class={experiment.reachable ? 'story' : 'story lost'} role="status">
        {experiment.reachable
          ? (scenario?.story ?? 'Pick a scenario, or start some traffic and break the API yourself.')
          : 'The demo server has stopped. Run npm start again and reload.'}
      </p>

      <div class="lanes">
        {LANES.map(([side, name]) => (
          <Lane
            key={side}
            name={name}
            calls={calls[side]}
            received={api[side].tally}
            neighbours={scenario?.users && neighbours[side]}
          />
        ))}
      </div>

      <footer>
        The requests are real. retryLoop tries twice more after a 429, a 5xx or a network error, 0.3 s and 0.6 s later.
        valveFetch has no options but the callers’ 1 s limit in Overload. A browser sends six requests to an origin at a
        time and holds back the rest, for all three alike, so these servers are smaller than those in{' '}
        <code>npm run bench</code>. <kbd>Alt+Shift+V</kbd> opens and closes the devtools.
      </footer>
    </main>
  );
}
