import type { Story } from './source.ts';

const MOST_ATTEMPTS = 1000;
/** The runtime usually starts a request within this long of the attempt. */
const STARTS_WITHIN_S = 0.25;

/**
 * Learns from the runtime's resource timings when each response's body had arrived, without touching the body. A mock
 * has none, and one may be missing for requests to one path that start together.
 */
export interface BodyTimes {
  noteAttempt(story: Story, atS: number): void;
  stop(): void;
}

/** `onBody` gets the seconds from the end of a call to the end of its body. */
export function watchBodyTimes(onBody: (story: Story, bodyS: number) => void): BodyTimes {
  const attempts: { story: Story; url: string; atS: number }[] = [];

  const match = ({ name, startTime, duration }: PerformanceEntry): void => {
    const startS = startTime / 1000;
    const url = name.split(/[?#]/, 1)[0];
    const index = attempts.findLastIndex((one) => one.atS <= startS && one.url === url);
    const latest = attempts[index];
    const hasRival = (): boolean =>
      attempts.some((one, at) => at < index && one.atS > startS - STARTS_WITHIN_S && one.url === url);
    // The clock is coarse: an attempt in the very tick of this request may be the one after it.
    if (!latest || (latest.atS === startS && hasRival())) return;
    const { story } = latest;
    const isLast = story.steps.findLast(({ type }) => type === 'attempt')?.atS === latest.atS;
    const bodyS = startS + duration / 1000 - (story.endS ?? Infinity);
    if (isLast && bodyS > 0 && story.endS! > startS && story.bodyS === undefined) onBody(story, bodyS);
  };

  const observer = globalThis.PerformanceObserver?.supportedEntryTypes?.includes('resource')
    ? new PerformanceObserver((list) => list.getEntries().forEach(match))
    : undefined;
  observer?.observe({ type: 'resource' });

  return {
    noteAttempt(story, atS) {
      const url = story.label.slice(story.label.indexOf(' ') + 1);
      if (url.startsWith('http') && attempts.push({ story, url, atS }) > MOST_ATTEMPTS) attempts.shift();
    },
    stop: () => observer?.disconnect(),
  };
}
