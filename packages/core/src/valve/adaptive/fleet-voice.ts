import type { HoldExchange, SharedHold } from '../hold-exchange.ts';
import { type Scope, withoutParticulars } from '../scope.ts';
import type { Trouble } from '../verdict.ts';
import type { Pace } from './pace.ts';
import type { Trial } from './trial.ts';

/** Speaks for one remedy to the other processes, and takes its turns at their pace. Without a store it does nothing. */
export class FleetVoice {
  readonly #exchange: HoldExchange | undefined;
  readonly #scope: Scope;
  readonly #trouble: Trouble;
  /** The latest failure. */
  #culprit: Scope;
  #reason = '';
  #answered = false;
  #pausesInVain = 0;
  #reqPerS: number | undefined;

  constructor(exchange: HoldExchange | undefined, scope: Scope, trouble: Trouble) {
    this.#exchange = exchange;
    this.#scope = this.#culprit = scope;
    this.#trouble = trouble;
  }

  /** The fleet's rate, while that takes the place of the remedy's own. */
  get reqPerS(): number | undefined {
    return this.#reqPerS;
  }

  get culprit(): Scope {
    return this.#culprit;
  }

  /** A pace is shared only for what the server has said. */
  get sharesPace(): boolean {
    return !!this.#exchange && this.#answered;
  }

  failed(culprit: Scope, reason: string, answered: boolean): void {
    this.#culprit = culprit;
    this.#reason = reason;
    this.#answered = answered;
  }

  served(): void {
    this.#pausesInVain = 0;
  }

  tellPause(culprit: Scope, reason: string, forS: number, isNew: boolean): void {
    if (isNew) this.#pausesInVain++;
    // Told again with nothing served between, this process may be the only one that is kept out.
    if (this.#pausesInVain > 1) return;
    this.#exchange?.tell({ kind: 'pause', scope: this.#scope, culprit, trouble: this.#trouble, reason, forS });
  }

  tellPace(pace: Pace, isServing: boolean): void {
    if (this.sharesPace) this.#exchange!.tell(this.#shared(pace, isServing));
  }

  /** The seconds until the next turn, or `undefined` if the remedy's own pace rules. */
  waitS(pace: Pace | undefined): number | undefined {
    const turn = pace && this.sharesPace ? this.#exchange!.turnUnder(this.#shared(pace)) : undefined;
    this.#reqPerS = turn?.reqPerS;
    return turn?.forS;
  }

  /** Returns whether the attempt goes at the fleet's pace. */
  takeTurn(pace: Pace, trial: Trial): boolean {
    const onVerdict = this.#reqPerS && this.sharesPace && this.#exchange!.takeTurn(this.#shared(pace));
    if (onVerdict) trial.onEnd(onVerdict);
    return !!onVerdict;
  }

  #shared({ reqPerS }: Pace, isServing = false): SharedHold {
    const scope = withoutParticulars(this.#scope);
    return {
      kind: 'pace',
      scope,
      culprit: this.#culprit,
      trouble: this.#trouble,
      reason: this.#reason,
      reqPerS,
      isServing,
    };
  }
}
