import type { Hold, ValveEvent } from '@valve-fetch/core';
import { quotaSizeOf, splitScope } from './holds.ts';
import type { Sample } from './source.ts';

const MOST_DURATIONS = 200;
const MOST_SECONDS = 30;
const THROTTLED = /^4(29|03)/;

/** What a valve's traffic has shown of its server. Advice is drawn from it. */
export class Evidence {
  /** How long the latest successful attempts took. */
  readonly durationsS: number[] = [];
  /** How many attempts were served in each of the latest seconds in which the server's rate limit was felt. */
  readonly servedPerS: number[] = [];
  /** The latest hold under which that limit was felt. */
  throttled: Hold | undefined;
  /** The latest pace that also limits how many go at once. */
  slots: Hold | undefined;
  /** The latest quota that ran out. */
  spentQuota: Hold | undefined;
  /** The longest time until a reset that a quota of `size` has shown. */
  window = { size: 0, lengthS: 0 };
  /** The server limits several credentials apart, so that no one rate suits the whole valve. */
  hasSeveralUsers = false;
  #credential: string | undefined;

  add(event: ValveEvent): void {
    if (event.type !== 'outcome' || event.outcome !== 'success') return;
    if (this.durationsS.push(event.durationS) > MOST_DURATIONS) this.durationsS.shift();
  }

  see(hold: Hold): void {
    const [, credential] = splitScope(hold);
    if (credential && credential !== (this.#credential ??= credential)) this.hasSeveralUsers = true;
    // A rate limit can pass for a limit on concurrency, and a 429 is far more often the former.
    const isNews = hold.kind === 'pace' && (hold.simultaneous || hold.scope === this.slots?.scope);
    if (isNews && !THROTTLED.test(hold.reason)) this.slots = hold.simultaneous ? hold : undefined;
    const size = hold.kind === 'quota' && quotaSizeOf(hold);
    if (!size) return;
    if (hold.remaining === 0) this.spentQuota = hold;
    if (this.spentQuota && size !== quotaSizeOf(this.spentQuota)) return;
    this.window = { size, lengthS: Math.max(hold.forS ?? 0, size === this.window.size ? this.window.lengthS : 0) };
  }

  sample({ successes, failures }: Sample, holds: Hold[], queued: number): void {
    const hold = holds.find(({ reason }) => THROTTLED.test(reason));
    if (!hold || !successes || !(failures || queued)) return;
    this.throttled = hold;
    if (this.servedPerS.push(successes) > MOST_SECONDS) this.servedPerS.shift();
  }
}
