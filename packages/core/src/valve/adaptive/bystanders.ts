import { type Scope, withoutIds } from '../scope.ts';

/** Beyond this many culprits, nobody is spared. */
const MOST_CULPRITS = 200;
const MOST_FAILED = 16;
/** The share of a mistake that each success of a spared call makes up for. */
const FORGIVEN_PER_SUCCESS = 0.1;

/**
 * A hold on a wide scope is a guess from a few of its users, methods and routes. Those that have given no cause are
 * spared, until too many of them have turned out to share the trouble.
 */
export class Bystanders {
  readonly #scope: Scope;
  readonly #mostMistakes: number;
  readonly #culprits = new Set<string>();
  /** The latest requests that failed, as they were. */
  #failed: string[] = [];
  #mistakes = 0;
  #riskedUsers = 0;

  constructor(scope: Scope, mostMistakes: number) {
    this.#scope = scope;
    this.#mostMistakes = mostMistakes;
  }

  /** Whether this very request has given no cause, though others like it have. */
  isUntried(call: Scope): boolean {
    return !this.#failed.includes(`${call.who} ${call.tags}`);
  }

  isSpared(call: Scope): boolean {
    const risked = this.#scope.who === undefined && !this.#culprits.has(`@${call.who}`) ? this.#riskedUsers : 0;
    if (this.#mistakes >= this.#mostMistakes + risked || this.#culprits.size >= MOST_CULPRITS) return false;
    return this.#traitsOf(call).some((trait) => !this.#culprits.has(trait));
  }

  /** The longer a hold would make a user wait, the more mistakes it is worth to spare them. */
  riskUsers(count: number): void {
    this.#riskedUsers = Math.max(this.#riskedUsers, count);
  }

  /** `wasSpared` is false for a call that was sent before the hold, or under it. */
  blame(call: Scope, wasSpared: boolean): void {
    if (wasSpared) this.#mistakes++;
    if (this.isUntried(call)) this.#failed = [`${call.who} ${call.tags}`, ...this.#failed].slice(0, MOST_FAILED);
    for (const trait of this.#traitsOf(call)) if (this.#culprits.size < MOST_CULPRITS) this.#culprits.add(trait);
  }

  spareNobody(): void {
    this.#mistakes = Infinity;
  }

  acquit(): void {
    this.#mistakes = Math.max(0, this.#mistakes - FORGIVEN_PER_SUCCESS);
  }

  /** What the hold leaves open. All ids at one place count as one. */
  #traitsOf({ who, tags }: Scope): string[] {
    const traits = tags.filter((tag) => !this.#scope.tags.includes(tag)).map(withoutIds);
    return this.#scope.who === undefined ? [`@${who}`, ...traits] : traits;
  }
}
