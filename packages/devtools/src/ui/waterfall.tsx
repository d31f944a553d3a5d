import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Story } from '../source/source.ts';
import { duration } from './format.ts';
import { segmentsOf, verdictOf } from './narrate.ts';
import { Tag } from './parts.tsx';
import { Track } from './story-pane.tsx';
import { fitTimeline } from './timeline.ts';

/** Rows drawn beyond each edge, so that Tab always has one to go to. */
const SPARE_ROWS = 2;
/** Until the list has been laid out. */
const FIRST_GUESS = { first: 0, length: 12, rowHeight: 28 };

interface WaterfallProps {
  stories: Story[];
  nowS: number;
  chosenId: number | undefined;
  onChoose(story: Story): void;
}

/** Only the rows in view are drawn, and the time axis fits them. */
export function Waterfall({ stories, nowS, chosenId, onChoose }: WaterfallProps): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const [inView, setInView] = useState(FIRST_GUESS);

  const measure = (): void => {
    const { scrollTop, clientHeight } = scroller.current!;
    const rowHeight = scroller.current!.querySelector('li')?.offsetHeight;
    if (!rowHeight) return;
    const next = { first: Math.floor(scrollTop / rowHeight), length: Math.ceil(clientHeight / rowHeight), rowHeight };
    if (JSON.stringify(next) !== JSON.stringify(inView)) setInView(next);
  };
  useLayoutEffect(measure);

  const from = Math.max(0, Math.min(inView.first, stories.length - 1) - SPARE_ROWS);
  const drawn = stories.slice(from, inView.first + inView.length + SPARE_ROWS);
  const severalValves = stories.some(({ valve }) => valve !== stories[0]!.valve);
  const { spanS, origins } = fitTimeline(drawn, nowS);

  return (
    <div class="waterfall">
      <div class="row head" aria-hidden="true">
        <span class="result">Result</span>
        <span class="label">Request</span>
        <span class="why">Why</span>
        <span class="scale" title="Time in which none of these calls was running is left out">
          {duration(spanS)}
        </span>
        <span class="took">Took</span>
      </div>
      <div ref={scroller} class="scroll" onScroll={measure}>
        <ol
          aria-label="Requests"
          style={{ height: `${stories.length * inView.rowHeight}px`, paddingTop: `${from * inView.rowHeight}px` }}
        >
          {drawn.map((story, index) => {
            const { tone, result, why } = verdictOf(story, nowS);
            const [, method, host, path] = /^([A-Z]+) https?:\/\/([^/]*)(.*)/.exec(story.label) ?? [];
            return (
              <li key={story.id} aria-posinset={from + index + 1} aria-setsize={stories.length}>
                <button
                  type="button"
                  class="row"
                  aria-current={story.id === chosenId}
                  onClick={() => onChoose(story)}
                  // A live row may move on between the press and the release.
                  onMouseDown={() => onChoose(story)}
                >
                  <span class="result">
                    <Tag tone={tone}>{result}</Tag>
                  </span>
                  <span class="label" title={`${story.label} on ${story.valve}`}>
                    {method && <span class="prefix">{method} </span>}
                    {path ?? story.label}
                    {severalValves && <span class="host"> {host ?? story.valve}</span>}
                  </span>
                  <span class="why" title={why}>
                    {why}
                  </span>
                  <Track
                    segments={segmentsOf(story, nowS)}
                    startS={story.startS}
                    originS={origins.get(story)!}
                    spanS={spanS}
                  />
                  <span class="took">{story.callId ? duration((story.endS ?? nowS) - story.startS) : '–'}</span>
                </button>
              </li>
            );
          })}
        </ol>
      </div>
    </div>
  );
}
