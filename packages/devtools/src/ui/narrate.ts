import type { Step, Story } from '../source/source.ts';
import { AWAITED, describeFault, type Tone } from './condition.ts';
import { capitalize, duration, plural } from './format.ts';

type StepOf<Type> = Extract<Step, { type: Type }>;

/** Every call on a shared valve waits for its store, which is news only when it takes this long. */
const NOTABLE_STORE_WAIT_S = 0.05;

const WAITS: Record<StepOf<'queued'>['reason'], string> = {
  reqPerS: 'the rate limit',
  simultaneous: 'a free slot',
  paused: 'the server’s quota',
  share: 'the shared store',
};

const REFUSALS: Record<StepOf<'rejected'>['reason'], string> = {
  circuit: 'the circuit is open',
  reqPerS: 'over the rate limit',
  simultaneous: 'every slot is in use',
  queueFull: 'the queue is full',
  queueWait: 'no time left to wait in the queue',
  paused: 'the server asked for a pause',
  share: 'the shared store is out of reach',
};

const LAYER_ACTIONS: Record<string, string> = {
  'cache hit': 'Answered from the cache',
  'cache miss': 'Not in the cache',
  'cache stale': 'Answered from the cache, stale',
  'cache revalidated': 'The cached answer was still good',
  'dedupe joined': 'Joined an identical request',
  'auth refreshed': 'Refreshed the token',
  'hedge hedged': 'Slow, so another copy was sent',
  'resume resumed': 'Went on with a download that was cut',
  'fallback replaced': 'Answered by the fallback',
  'outbox stored': 'Kept in the outbox to send later',
  'criticalFirst held': 'Held back for a critical request',
};

const ENDINGS: Record<StepOf<'settled'>['outcome'], [Tone, string]> = {
  success: ['ok', 'OK'],
  failure: ['bad', 'Failed'],
  timeout: ['bad', 'Timed out'],
  rejected: ['warn', 'Refused'],
  aborted: ['idle', 'Cancelled'],
  ignored: ['bad', 'Threw'],
  error: ['bad', 'Threw'],
};

function behind({ because, hold }: StepOf<'queued' | 'rejected'>): string {
  const cause = hold?.reason ?? because;
  return cause ? ` (${cause})` : '';
}

const awaited = (step: StepOf<'queued'>): string =>
  (step.hold ? AWAITED[step.hold.kind] : WAITS[step.reason]) + behind(step);

/** A stall counts as a pause, but no server asked for it. */
const refusal = ({ reason, hold }: StepOf<'rejected'>): string =>
  reason === 'paused' && hold?.kind === 'stall' ? 'nothing gets through to the server' : REFUSALS[reason];

function describeOutcome({ attempt, outcome, reason, durationS, status }: StepOf<'outcome'>): [Tone, string] {
  const say = (what: string): string => `Attempt ${attempt} ${what} after ${duration(durationS)}`;
  if (outcome === 'success') return ['ok', say(status === undefined ? 'succeeded' : `got ${status}`)];
  if (outcome === 'timeout') return ['bad', say('timed out')];
  return outcome === 'failure'
    ? ['bad', say(`failed with ${reason}`)]
    : ['idle', `${say('ended')}, not counted (${reason})`];
}

/** One step in plain words. */
export function describeStep(step: Step): [Tone, string] {
  switch (step.type) {
    case 'call':
      return ['idle', step.priority ? `Called with priority ${step.priority}` : 'Called'];
    case 'queued':
      return ['info', `Waiting for ${awaited(step)}`];
    case 'attempt':
      return ['idle', `Attempt ${step.attempt} started`];
    case 'fault':
      return ['fault', `Injected ${describeFault(step.fault)}`];
    case 'outcome':
      return describeOutcome(step);
    case 'retry':
      return ['warn', `Backing off for ${duration(step.delayS)} after ${step.reason}`];
    case 'giveUp':
      return ['bad', capitalize(step.reason)];
    case 'rejected':
      return ['warn', `Refused: ${refusal(step)}${behind(step)}`];
    case 'layer':
      return ['info', LAYER_ACTIONS[`${step.layer} ${step.action}`] ?? `${capitalize(step.layer)}: ${step.action}`];
    case 'settled': {
      const [tone, word] = ENDINGS[step.outcome];
      const attempts = step.attempts ? `after ${plural(step.attempts, 'attempt')}` : 'with no attempt made';
      const ending = `${step.outcome === 'success' ? 'Succeeded' : word} ${attempts}`;
      return [tone, step.fallback ? `${ending}; the caller got the fallback` : ending];
    }
  }
}

export interface Segment {
  kind: 'queue' | 'backoff' | 'running' | StepOf<'outcome'>['outcome'];
  startS: number;
  endS: number;
}

const SEGMENT_KINDS: Partial<Record<Step['type'], Segment['kind']>> = {
  queued: 'queue',
  attempt: 'running',
  retry: 'backoff',
};

/** Where a call's time went. */
export function segmentsOf({ steps }: Story, nowS: number): Segment[] {
  const segments: Segment[] = [];
  let open: Segment | undefined;
  for (const step of steps) {
    if (step.type === 'layer' || step.type === 'fault') continue;
    if (open) open.endS = step.atS;
    if (open && step.type === 'outcome') open.kind = step.outcome;
    const kind = SEGMENT_KINDS[step.type];
    open = kind && { kind, startS: step.atS, endS: nowS };
    if (open) segments.push(open);
  }
  return segments;
}

/** Seconds in the queue, in attempts and in backoff. */
export function timeSpent(segments: Segment[]): Record<'queue' | 'attempts' | 'backoff', number> {
  const spent = { queue: 0, attempts: 0, backoff: 0 };
  for (const { kind, startS, endS } of segments) {
    spent[kind === 'queue' || kind === 'backoff' ? kind : 'attempts'] += endS - startS;
  }
  return spent;
}

export interface Verdict {
  tone: Tone;
  /** A status, or a word. */
  result: string;
  /** Why the call was slow, refused or given up; empty when there is nothing to explain. */
  why: string;
}

/** A whole story in one line. */
export function verdictOf(story: Story, nowS: number): Verdict {
  const all = <Type extends Step['type']>(type: Type) =>
    story.steps.filter((step) => step.type === type) as StepOf<Type>[];
  const line = (tone: Tone, result: string, ...reasons: unknown[]): Verdict => {
    const asides = [...all('layer'), ...all('fault').slice(-1)].map((step) => describeStep(step)[1]);
    return { tone, result, why: [...reasons, ...asides].filter(Boolean).join(' · ') };
  };
  if (!story.callId) return line('info', capitalize(all('layer').at(-1)!.action));

  const [settled] = all('settled');
  const stage = story.steps.findLast((step) => step.type in SEGMENT_KINDS);
  if (!settled) {
    if (stage?.type === 'queued') return line('info', 'Queued', describeStep(stage)[1]);
    if (stage?.type === 'retry') return line('warn', 'Backoff', describeStep(stage)[1]);
    return line('info', 'In flight', stage?.type === 'attempt' && stage.attempt > 1 && `Attempt ${stage.attempt}`);
  }

  const [tone, word] = ENDINGS[settled.outcome];
  const where = stage?.type === 'queued' ? 'in the queue' : stage?.type === 'retry' ? 'in backoff' : 'in flight';
  if (settled.outcome === 'aborted') return line(tone, word, `Cancelled ${stage ? where : 'before it began'}`);

  const { attempts, outcome, fallback } = settled;
  const status = outcome === 'timeout' ? undefined : all('outcome').at(-1)?.status;
  const decision = story.steps.findLast((step) => step.type === 'giveUp' || step.type === 'rejected');
  const verdict = decision && describeStep(decision)[1];
  const causes = [...new Set(all('retry').map((step) => step.reason))].join(', ');
  const queueS = timeSpent(segmentsOf(story, nowS)).queue;
  const wait = all('queued').findLast((step) => step.reason !== 'share' || queueS > NOTABLE_STORE_WAIT_S);
  return line(
    tone === 'ok' && status! >= 400 ? 'warn' : tone,
    `${status ?? word}`,
    attempts > 1 ? verdict?.replace(/^Not retried/, `Gave up after ${attempts} attempts`) : verdict,
    !verdict && outcome === 'timeout' && `The deadline passed ${where}`,
    !verdict && attempts > 1 && `Retried ${attempts > 2 ? `${attempts - 1} times` : 'once'} after ${causes}`,
    wait && `Waited ${duration(queueS)} for ${awaited(wait)}`,
    fallback && 'Used the fallback',
  );
}
