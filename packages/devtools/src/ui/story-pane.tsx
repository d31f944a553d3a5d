import type { VNode } from 'preact';
import type { Story } from '../source/source.ts';
import { duration } from './format.ts';
import { describeStep, type Segment, segmentsOf, timeSpent, verdictOf } from './narrate.ts';
import { type Act, IconButton, Tag } from './parts.tsx';

/** A call's segments on an axis that begins at `originS`. A call that took no time is a tick. */
export function Track(props: { segments: Segment[]; startS: number; originS: number; spanS: number }): VNode {
  const { segments, startS, originS, spanS } = props;
  const share = (seconds: number): string => `${((100 * seconds) / spanS).toFixed(2)}%`;
  return (
    <span class="track">
      {(segments.length ? segments : [{ kind: 'ignored', startS, endS: startS }]).map((segment, index) => (
        <i
          key={index}
          class={`segment ${segment.kind}`}
          style={{ left: share(segment.startS - originS), width: share(segment.endS - segment.startS) }}
        />
      ))}
    </span>
  );
}

/** One call, step by step. */
export function StoryPane({
  story,
  nowS,
  act,
  onClose,
}: {
  story: Story;
  nowS: number;
  act: Act;
  onClose(): void;
}): VNode {
  const { startS, endS, callId, valve } = story;
  const { tone, result } = verdictOf(story, nowS);
  const segments = segmentsOf(story, nowS);
  const spent = timeSpent(segments);
  return (
    <div class="story" role="group" aria-label="Request story" tabIndex={0}>
      <div class="line">
        <Tag tone={tone}>{result}</Tag>
        <span class="note grow cut">{valve}</span>
        {act && endS === undefined && (
          <button type="button" onClick={() => act({ type: 'cancel', valve, id: callId! })}>
            Cancel call
          </button>
        )}
        <IconButton icon="close" label="Close story" onClick={onClose} />
      </div>
      <h2>{story.label}</h2>
      {segments.length > 0 && (
        <>
          <Track segments={segments} startS={startS} originS={startS} spanS={(endS ?? nowS) - startS || 1} />
          <ul class="legend">
            <li>
              Queue <b>{duration(spent.queue)}</b>
            </li>
            <li>
              Attempts <b>{duration(spent.attempts)}</b>
            </li>
            <li>
              Backoff <b>{duration(spent.backoff)}</b>
            </li>
          </ul>
        </>
      )}
      <ol class="log">
        {story.steps.map((step, index) => {
          const [stepTone, text] = describeStep(step);
          return (
            <li key={index} class={stepTone}>
              <time>{duration(+(step.atS - startS).toFixed(3))}</time>
              <span>{text}</span>
            </li>
          );
        })}
      </ol>
    </div>
  );
}
