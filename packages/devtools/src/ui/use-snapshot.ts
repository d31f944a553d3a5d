import { useLayoutEffect, useState } from 'preact/hooks';
import type { Query, Snapshot, Source } from '../source/source.ts';

export interface Reading {
  /** The last one that came, which is kept while the source is out of reach. */
  snapshot?: Snapshot | undefined;
  /** What it answers, which just after a change of view is still the query before. */
  answers?: Query;
  /** Why the source is out of reach. */
  problem?: string | undefined;
}

/** Reads the source again and again, never twice at once. The function that it returns reads right away. */
export function useSnapshot(source: Source, query: Query, everyMs: number): [Reading, () => void] {
  const [reading, setReading] = useState<Reading>({});
  const [round, setRound] = useState(0);

  // A layout effect runs during mounting, so that the very next call is recorded.
  useLayoutEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let wanted = true;
    const read = async (): Promise<void> => {
      const next = await source.read(query).then(
        (snapshot): Reading => ({ snapshot, answers: query }),
        (error: Error): Reading => ({ problem: error.message }),
      );
      // Reading and drawing are each a task of their own, so that neither is long.
      if (wanted) timer = setTimeout(show, 0, next);
    };
    const show = (next: Reading): void => {
      setReading((last) => ({ ...last, problem: undefined, ...next }));
      timer = setTimeout(read, next.problem ? 1000 : everyMs);
    };
    void read();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [source, query.record, query.brief, query.stories, query.details, everyMs, round]);

  return [reading, () => setRound((count) => count + 1)];
}
