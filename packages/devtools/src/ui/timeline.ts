import type { Story } from '../source/source.ts';
import { endOf } from './narrate.ts';

export interface Timeline {
  /** The seconds across the whole width. */
  spanS: number;
  /** For each story, the time at the left edge of its row. */
  origins: Map<Story, number>;
}

/** One time axis for these stories, without the stretches in which none was running: they would dwarf the bars. */
export function fitTimeline(newestFirst: Story[], nowS: number): Timeline {
  const origins = new Map<Story, number>();
  let originS = newestFirst.at(-1)?.startS ?? 0;
  let busyUntilS = originS;
  for (const story of newestFirst.toReversed()) {
    originS += Math.max(0, story.startS - busyUntilS);
    busyUntilS = Math.max(busyUntilS, endOf(story, nowS));
    origins.set(story, originS);
  }
  return { spanS: Math.max(busyUntilS - originS, 0.01), origins };
}
