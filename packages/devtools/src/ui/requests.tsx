import type { ComponentChildren, VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { type Snapshot, type Story, storyKey } from '../source/source.ts';
import { matches, plural, timeOfDay } from '../source/format.ts';
import { verdictOf } from './narrate.ts';
import { type ActIn, Empty, Filter } from './parts.tsx';
import { StoryPane } from './story-pane.tsx';
import { Waterfall } from './waterfall.tsx';

const LEGEND = {
  queue: 'Queue',
  running: 'In flight',
  success: 'OK',
  failure: 'Failed',
  backoff: 'Backoff',
  body: 'Body',
};

interface RequestsProps {
  snapshot: Snapshot;
  actIn: ActIn;
  /** Calls that were made while the panel was closed are missing. */
  hasGaps: boolean;
  filter: string;
  onFilter(filter: string): void;
  /** More controls for the toolbar. */
  children?: ComponentChildren;
}

export function Requests({ snapshot: live, actIn, hasGaps, filter, onFilter, children }: RequestsProps): VNode {
  const [frozen, freeze] = useState<Snapshot>();
  const [onlyTrouble, setOnlyTrouble] = useState(false);
  /** Clearing hides what had ended by then, which also works in a read-only viewer. */
  const [cleared, setCleared] = useState(new Set<string>());
  const [chosenKey, choose] = useState<string>();
  const { stories, nowS, skipped } = frozen ?? live;

  // The chosen story stays up, as it was last seen, after newer calls have pushed it out of the history.
  const lastSeen = useRef<{ story: Story; nowS: number } | undefined>(undefined);
  const found = chosenKey && stories.find((story) => storyKey(story) === chosenKey);
  if (found) lastSeen.current = { story: found, nowS };
  const chosen = lastSeen.current && storyKey(lastSeen.current.story) === chosenKey ? lastSeen.current : undefined;

  const fitsFilter = (story: Story): boolean => {
    const { result, why } = verdictOf(story, nowS);
    const { label, valve, place, query = [], operation, calledAt } = story;
    return matches(filter, label, valve, place?.label, operation, result, why, timeOfDay(calledAt), ...query);
  };
  const kept = cleared.size ? stories.filter((story) => !cleared.has(storyKey(story))) : stories;
  const shown = kept.filter((story) => (story.troubled || !onlyTrouble) && (!filter || fitsFilter(story)));

  const clear = (): void => {
    setCleared(new Set(live.stories.filter(({ endS }) => endS !== undefined).map(storyKey)));
    freeze(undefined);
    choose(undefined);
    actIn(undefined)?.({ type: 'clear' });
  };

  return (
    <>
      <div class="toolbar">
        <Filter label="Filter requests" value={filter} onChange={onFilter} />
        <button type="button" aria-pressed={onlyTrouble} onClick={() => setOnlyTrouble(!onlyTrouble)}>
          Trouble only
        </button>
        <button type="button" aria-pressed={!!frozen} onClick={() => freeze(frozen ? undefined : live)}>
          Pause
        </button>
        <button type="button" onClick={clear}>
          Clear
        </button>
        {children}
        <span class="note grow">
          {plural(shown.length, 'call')}
          {skipped > 0 && `, and ${skipped} not recorded`}
        </span>
        <ul class="legend roomy" aria-hidden="true">
          {Object.entries(LEGEND).map(([kind, label]) => (
            <li key={kind}>
              <i class={`key segment ${kind}`} />
              {label}
            </li>
          ))}
        </ul>
      </div>
      <div class="split">
        {shown.length ? (
          <Waterfall stories={shown} nowS={nowS} chosenKey={chosenKey} onChoose={choose} />
        ) : kept.length ? (
          <Empty title="No request matches">
            The filter looks at URLs, operations, valves, places, times, results and reasons.
          </Empty>
        ) : (
          <Empty title="Waiting for requests">
            Each call from now on shows here, with where its time went and why.
            {hasGaps && ' Tick “Record while closed” to see earlier ones next time.'}
          </Empty>
        )}
        {chosen && <StoryPane {...chosen} actIn={actIn} onClose={() => choose(undefined)} />}
      </div>
    </>
  );
}
