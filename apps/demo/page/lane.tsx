import type { ComponentChildren, VNode } from 'preact';
import type { Fate, Tally } from '../tally.ts';
import type { Neighbours } from './experiment.ts';

type Words = Partial<Record<Fate, string>>;

const CALL_WORDS: Words = {
  ok: 'succeeded',
  failed: 'failed',
  refused: 'refused',
  cancelled: 'cancelled',
  pending: 'waiting',
};
const SERVER_WORDS: Words = {
  ok: 'served',
  failed: 'answered 5xx',
  refused: 'answered 429',
  cancelled: 'abandoned',
  pending: 'in progress',
};

const COLUMNS = 60;
const ROWS = 8;

/** A square for each, column by column. */
function Squares({ latest }: Pick<Tally, 'latest'>): VNode {
  const square = (index: number): string => `M${Math.floor(index / ROWS)} ${index % ROWS}h.78v.78h-.78z`;
  const slots = Array.from({ length: COLUMNS * ROWS }, (_, index) => latest[index] ?? 'unused');
  return (
    <svg viewBox={`0 0 ${COLUMNS} ${ROWS}`} aria-hidden="true">
      {[...new Set(slots)].map((fate) => (
        <path key={fate} class={fate} d={slots.map((slot, index) => (slot === fate ? square(index) : '')).join('')} />
      ))}
    </svg>
  );
}

function Meter(props: { label: string; tally: Tally; words: Words; children: ComponentChildren }): VNode {
  const { label, tally, words, children } = props;
  return (
    <div class="meter" role="group" aria-label={label}>
      <p class="headline">{children}</p>
      <Squares latest={tally.latest} />
      <ul>
        {(Object.entries(words) as [Fate, string][])
          .filter(([fate]) => tally[fate] || fate === 'ok')
          .map(([fate, word]) => (
            <li key={fate} class={fate}>
              <b>{tally[fate]}</b> {word}
            </li>
          ))}
      </ul>
    </div>
  );
}

interface LaneProps {
  name: string;
  calls: Tally;
  received: Tally;
  neighbours: Neighbours | undefined;
}

/** One fetch: what its callers got, and what its copy of the API had to take. */
export function Lane({ name, calls, received, neighbours }: LaneProps): VNode {
  return (
    <section class={`lane ${name}`} aria-label={name}>
      <h2>
        await <b>{name}</b>(url)
      </h2>
      <Meter label="Calls" tally={calls} words={CALL_WORDS}>
        <strong>{calls.total ? `${Math.floor((100 * calls.ok) / calls.total)}%` : '–'}</strong>
        <span>of {calls.total} calls succeeded</span>
      </Meter>
      <Meter label="Server" tally={received} words={SERVER_WORDS}>
        <strong>{received.total}</strong>
        <span>requests reached the server</span>
      </Meter>
      {neighbours && (
        <p class="neighbours">
          Other users:{' '}
          <b>
            {neighbours.ok} of {neighbours.total}
          </b>{' '}
          succeeded, slowest <b>{neighbours.slowestS.toFixed(1)} s</b>
        </p>
      )}
    </section>
  );
}
