import type { Hold } from '@valve-fetch/core';
import { percentile } from './attempts.ts';
import type { Evidence } from './evidence.ts';
import { count, duration, plural, shortLabel } from './format.ts';
import { isCrossOrigin } from './hints.ts';
import { isOnRoute } from './holds.ts';
import type { Advice, Details, Step, Story } from './source.ts';

/** What is known of one valve. */
export interface Findings {
  evidence: Evidence;
  options: Details['options'];
  /** Its calls that no injected fault touched, newest first. */
  stories: Story[];
  nowS: number;
}

type Rule = (findings: Findings) => Advice | undefined;

const LEAST_SECONDS = 3;
const LEAST_DURATIONS = 10;
/** A timeout is this many times what nine in ten answers take, so that it ends stragglers only. */
const TIMEOUT_FACTOR = 4;
/** A rate is set a little under the server's, since the two clocks do not tick together. */
const RATE_SHARE = 0.9;
/** A stray call to another route does not show that a limit is one route's own. */
const MOST_SHARE_ELSEWHERE = 0.1;
const WHOLE_VALVE = 'The option covers every call of this valve.';

const roundDown = (value: number): number => (value >= 5 ? Math.floor(value) : +value.toPrecision(2));

const storiesWith = (stories: Story[], test: (step: Step) => unknown): Story[] =>
  stories.filter(({ steps }) => steps.some(test));

const some = (stories: Story[]): string =>
  `${plural(stories.length, 'call')} (${stories.length > 1 ? 'the latest is ' : ''}${shortLabel(stories[0]!.label)})`;

/** An option covers the whole valve, so one route's limit would slow every other route to it. */
const sparesOthers = (hold: Hold, stories: Story[]): boolean =>
  stories.filter((story) => story.callId && !isOnRoute(hold, story)).length > MOST_SHARE_ELSEWHERE * stories.length;

const announcedRate: Rule = ({ evidence: { spentQuota, window, hasSeveralUsers }, options, stories }) => {
  if (!spentQuota || hasSeveralUsers || sparesOthers(spentQuota, stories)) return undefined;
  const periodS = Math.max(1, Math.ceil(window.lengthS));
  const rate = +(window.size / periodS).toPrecision(3);
  if (+options.maxReqPerSecond! <= rate) return undefined;
  return {
    title: 'Keep to the server’s quota',
    evidence: `The quota of ${window.size} on ${spentQuota.scope} ran out. The longest time until a reset was ${duration(periodS)}; use the API’s own period if that is longer. ${WHOLE_VALVE}`,
    code: `maxReqPerSecond: ${periodS > 1 ? `${window.size} / ${periodS}, ratePeriodS: ${periodS}` : rate}`,
  };
};

const learnedRate: Rule = ({ evidence: { servedPerS, throttled, spentQuota, hasSeveralUsers }, options, stories }) => {
  if (spentQuota || hasSeveralUsers || servedPerS.length < LEAST_SECONDS) return undefined;
  if (throttled && sparesOthers(throttled, stories)) return undefined;
  const served = percentile(servedPerS, 0.5);
  const rate = roundDown(RATE_SHARE * served);
  if (+options.maxReqPerSecond! <= rate) return undefined;
  return {
    title: 'Set the server’s rate limit',
    evidence: `Over ${servedPerS.length} s of rate limiting, the server took about ${count(served)} a second. With the limit set, the first wave is not refused. ${WHOLE_VALVE}`,
    code: `maxReqPerSecond: ${rate}`,
  };
};

const learnedSlots: Rule = ({ evidence: { slots }, options, stories }) => {
  const most = Math.floor(slots?.simultaneous ?? Infinity);
  if (!slots || +options.maxSimultaneousRequests! <= most || sparesOthers(slots, stories)) return undefined;
  return {
    title: 'Set the server’s concurrency limit',
    evidence: `With more than ${most} in flight on ${slots.scope}, the server refused (${slots.reason}). ${WHOLE_VALVE}`,
    code: `maxSimultaneousRequests: ${most}`,
  };
};

/** The call's longest attempt, one that is still in flight included. */
function longestAttemptS({ steps }: Story, nowS: number): number {
  const lengthOf = (step: Step): number =>
    step.type === 'outcome' ? step.durationS : step.type === 'attempt' && step === steps.at(-1) ? nowS - step.atS : 0;
  return Math.max(...steps.map(lengthOf));
}

const timeout: Rule = ({ evidence: { durationsS }, options, stories, nowS }) => {
  const isTimed = (given: Details['options'] = {}): boolean =>
    Number.isFinite(given.failureByTimeoutS) || Number.isFinite(given.deadlineS);
  if (isTimed(options) || durationsS.length < LEAST_DURATIONS) return undefined;
  const usualS = percentile(durationsS, 0.9);
  const limitS = Math.max(1, Math.ceil(TIMEOUT_FACTOR * usualS));
  const stragglers = stories.filter((story) => !isTimed(story.overrides) && longestAttemptS(story, nowS) > limitS);
  if (!stragglers.length) return undefined;
  return {
    title: 'Set a timeout',
    evidence: `Nine in ten of the last ${durationsS.length} answers came within ${duration(usualS)}, but ${some(stragglers)} waited over ${limitS} s for one, and nothing limits that wait.`,
    code: `failureByTimeoutS: ${limitS}`,
  };
};

const idempotencyKey: Rule = ({ stories }) => {
  const lost = storiesWith(stories, (step) => step.type === 'giveUp' && step.reason.endsWith('Idempotency-Key'));
  if (!lost.length) return undefined;
  const cors = lost.some(isCrossOrigin)
    ? ' Another origin must also list it in Access-Control-Allow-Headers, or the browser blocks every such call.'
    : '';
  return {
    title: 'Send an Idempotency-Key',
    evidence: `${some(lost)} failed and could not be retried, since a write might be applied twice. Add the header only if the server honours it.${cors}`,
    code: "headers: { 'Idempotency-Key': crypto.randomUUID() }",
  };
};

/** The wait that the server asked for, if this option is why the call did not sit it out. */
function waitBeyond(option: string, { steps }: Story): number {
  const decision = steps.findLast((step) => step.type === 'giveUp' || step.type === 'rejected');
  const waitS =
    decision?.type === 'rejected'
      ? decision.reason === 'paused' && decision.retryAfterS
      : /no time left|too long/.test(decision?.reason ?? '') &&
        steps.findLast((step) => step.type === 'outcome')?.retryAfterS;
  return waitS && waitS > (decision?.options?.[option] ?? Infinity) ? waitS : 0;
}

const longerWait =
  (option: string): Rule =>
  ({ stories, options }) => {
    const cut = stories.filter((story) => waitBeyond(option, story));
    const longestS = Math.max(0, ...cut.map((story) => waitBeyond(option, story)));
    const allowedS = cut[0]?.overrides?.[option] ?? +options[option]!;
    if (!cut.length || allowedS > longestS) return undefined;
    return {
      title: 'Allow for the server’s pauses',
      evidence: `${some(cut)} ended because the server asked for up to ${duration(longestS)}, beyond ${option} of ${allowedS}. Raise it if callers can wait that long.`,
      code: `${option}: ${5 * Math.ceil((1.2 * longestS) / 5)}`,
    };
  };

const longerQueue: Rule = ({ stories, options }) => {
  const size = +options.maxQueueSize!;
  const refused = storiesWith(
    stories,
    (step) =>
      step.type === 'rejected' &&
      /^(queueFull|reqPerS|simultaneous)$/.test(step.reason) &&
      step.options?.maxQueueSize === size,
  );
  if (!refused.length) return undefined;
  return {
    title: 'Let calls wait',
    evidence: `${some(refused)} met a limit and found no room in a queue of ${size}. Raise it if waiting is better than a refusal.`,
    code: `maxQueueSize: ${size + 10 * Math.ceil(refused.length / 5)}`,
  };
};

const RULES: Rule[] = [
  announcedRate,
  learnedRate,
  learnedSlots,
  ...['deadlineS', 'maxRetryAfterS', 'maxQueueWaitS', 'retryTimeoutS'].map(longerWait),
  longerQueue,
  idempotencyKey,
  timeout,
];

/** Options worth setting. Each needs trouble that was really seen, so a healthy valve gets none. */
export function adviceFor(findings: Findings): Advice[] {
  return RULES.flatMap((rule) => rule(findings) ?? []);
}
