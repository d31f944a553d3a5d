import type { ComponentChildren, VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Snapshot, Story } from '../source/source.ts';
import { matches, plural } from './format.ts';
import { verdictOf } from './narrate.ts';
import { type Act, Empty, Filter } from './parts.tsx';
import { StoryPane } from './story-pane.tsx';
import { Waterfall } from './waterfall.tsx';

const LEGEND = { queue: 'Queue', running: 'In flight', success: 'OK', failure: 'Failed', backoff: 'Backoff' };

/** An id alone will not do, since a process that restarts uses its ids again. */
const endingOf = ({ id, endS }: Story): string => `${id} ${endS}`;

interface RequestsProps {
  snapshot: Snapshot;
  act: Act;
  filter: string;
  onFilter(filter: string): void;
  /** More controls for the toolbar. */
  children?: ComponentChildren;
}

export function Requests({ snapshot: live, act, filter, onFilter, children }: RequestsProps): VNode {
  const [frozen, freeze] = useState<Snapshot>();
  const [onlyTrouble, setOnlyTrouble] = useState(false);
  /** Clearing hides what had ended by then, which also works in a read-only viewer. */
  const [cleared, setCleared] = useState(new Set<string>());
  const [chosenId, choose] = useState<number>();
  const { stories, nowS, skipped } = frozen ?? live;

  // The chosen story stays up, as it was last seen, after newer calls have pushed it out of the history.
  const lastSeen = useRef<{ story: Story; nowS: number } | undefined>(undefined);
  const found = stories.find(({ id }) => id === chosenId);
  if (found) lastSeen.current = { story: found, nowS };
  const chosen = lastSeen.current?.story.id === chosenId ? lastSeen.current : undefined;

  const fitsFilter = (story: Story): boolean => {
    const { result, why } = verdictOf(story, nowS);
    return matches(filter, story.label, story.valve, result, why);
  };
  const kept = stories.filter((story) => !cleared.has(endingOf(story)));
  const shown = kept.filter((story) => (story.troubled || !onlyTrouble) && (!filter || fitsFilter(story)));

  const clear = (): void => {
    setCleared(new Set(live.stories.filter(({ endS }) => endS !== undefined).map(endingOf)));
    freeze(undefined);
    choose(undefined);
    act?.({ type: 'clear' });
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
          <Waterfall stories={shown} nowS={nowS} chosenId={chosenId} onChoose={({ id }) => choose(id)} />
        ) : kept.length ? (
          <Empty title="No request matches">The filter looks at URLs, valves, results and reasons.</Empty>
        ) : (
          <Empty title="Waiting for requests">
            Each call from now on shows here, with where its time went and why.
          </Empty>
        )}
        {chosen && <StoryPane {...chosen} act={act} onClose={() => choose(undefined)} />}
      </div>
    </>
  );
}
