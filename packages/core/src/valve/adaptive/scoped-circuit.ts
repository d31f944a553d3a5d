import type { Applicant } from '../admission.ts';
import type { HoldExchange } from '../hold-exchange.ts';
import { type Circuit, type CircuitListener, createCircuit } from '../mechanisms/circuit.ts';
import type { EngineSettings } from '../options.ts';
import type { Trouble } from '../verdict.ts';
import type { Outcome } from '../events.ts';
import type { Outage, Temper } from './outage.ts';
import type { Trial } from './trial.ts';

/** What the controller is told of its valve, and tells it. */
export interface Surroundings extends Temper {
  readonly settings: EngineSettings;
  mayOpen(nowS: number): boolean;
  /** The way to other processes, if the valve has one. */
  exchange(): HoldExchange | undefined;
  readonly onCircuit: CircuitListener;
  onPause(durationS: number, reason: string, route: string): void;
}

/** What becomes of a call in an outage: it goes, or it waits or is refused until a time. */
export type Turn = 'go' | { readonly waits: boolean; readonly untilS: number };

/**
 * An open circuit cannot tell a few broken items from a broken route. So it lets this many untried requests through,
 * and then one in ten. A 500 is the likeliest to come from the item, and a timeout is the dearest to try.
 */
const FIRST_SCOUTS: Record<Trouble, number> = { fault: 24, unavailable: 8, throttled: 8, timeout: 3 };
const SCOUTS_PER_REFUSAL = 0.1;
const LONGEST_WAIT_FOR_PROBE_S = 5;
const LONGEST_WAIT_FOR_SCOUT_S = 1;

const ownPatienceS = (temper: Temper): number => temper.chosenPatienceS() ?? temper.settings.patienceS;

/** Says who may try during an outage of one scope: while the circuit is closed, which is a stall, and once it has opened. */
export class ScopedCircuit {
  readonly circuit: Circuit;
  readonly #surroundings: Surroundings;
  /** The circuit's probes that are in flight. */
  readonly #probes = new Set<Trial>();
  #scouts: number;
  /** The scouts that are in flight, oldest first. */
  readonly #scouting = new Set<Trial>();

  constructor(trouble: Trouble, surroundings: Surroundings, onChange: (circuit: Circuit) => void) {
    const firstScouts = (this.#scouts = FIRST_SCOUTS[trouble]);
    this.#surroundings = surroundings;
    this.circuit = createCircuit(surroundings.settings, (circuit, ...change) => {
      this.#probes.clear();
      if (circuit.state === 'closed') this.#scouts = firstScouts;
      onChange(circuit);
      surroundings.onCircuit(circuit, ...change);
    });
  }

  get isClosed(): boolean {
    return this.circuit.state === 'closed';
  }

  turnOf(applicant: Applicant, isUntried: boolean, outage: Outage, nowS: number): Turn {
    const { isClosed, circuit } = this;
    const { probingSinceS } = outage;
    const stallTurnAtS = probingSinceS === undefined ? outage.nextProbeAtS(applicant) : outage.probeAcceptedAtS;
    if (isClosed ? nowS >= stallTurnAtS : circuit.admits(nowS)) return 'go';
    const turnAtS = isClosed ? stallTurnAtS : circuit.untilS;

    const hasOutlasted = outage.hasOutlasted(applicant);
    // With no patience, a call is sent until the outage is beyond doubt, and refused from then on.
    if (isClosed && !hasOutlasted && !outage.patienceS(applicant)) return 'go';
    if (probingSinceS !== undefined) {
      // Whoever has any patience waits for the probe that is out, though not for one that hangs.
      const forProbeS = Math.min(ownPatienceS(applicant), LONGEST_WAIT_FOR_PROBE_S);
      const givesUpAtS = Math.max(outage.patientUntilS(applicant), probingSinceS + forProbeS);
      if (nowS < givesUpAtS) return { waits: true, untilS: Math.min(givesUpAtS, turnAtS) };
    } else if (!hasOutlasted) return { waits: true, untilS: turnAtS };

    if (isClosed && !this.#surroundings.mayOpen(nowS)) return 'go';
    if (!isClosed && isUntried) {
      if (this.#scouts >= 1) return 'go';
      const untilS = this.#waitsForScoutUntilS(applicant);
      if (nowS < untilS) return { waits: true, untilS };
      this.#scouts += SCOUTS_PER_REFUSAL;
    }
    return { waits: false, untilS: turnAtS };
  }

  start(trial: Trial, outage: Outage): void {
    const { circuit } = this;
    if (!circuit.admits(trial.startedAtS)) {
      this.#scouts--;
      this.#scouting.add(trial);
      return;
    }
    if (circuit.takeProbe(trial.startedAtS)) this.#probes.add(trial);
    outage.start(trial);
  }

  finish(trial: Trial, outcome: Outcome): void {
    this.#scouting.delete(trial);
    if (this.#probes.delete(trial)) this.circuit.probeEnded(trial.endedAtS, outcome);
  }

  openIfOutlasted(outage: Outage, nowS: number): void {
    const isDue = this.isClosed && outage.hasOutlasted(this.#surroundings) && this.#surroundings.mayOpen(nowS);
    if (isDue) this.circuit.open(nowS, `${outage.failures} failures in a row`);
  }

  /** When the present state ends by itself: a stall with the valve's patience, an open circuit with its cooldown. */
  endsAtS(outage: Outage): number {
    if (this.isClosed) return outage.patientUntilS(this.#surroundings);
    return this.circuit.state === 'open' ? this.circuit.untilS : -Infinity;
  }

  /** Refusals take no time, so a pool of workers would be refused many good items while one scout was being served. */
  #waitsForScoutUntilS(applicant: Applicant): number {
    const startedAtS = [...this.#scouting].at(-1)?.startedAtS ?? Infinity;
    // One that began later is not waited for, or else a backlog would wait for scout after scout.
    if (startedAtS > applicant.calledAtS) return -Infinity;
    return startedAtS + Math.min(ownPatienceS(applicant), LONGEST_WAIT_FOR_SCOUT_S);
  }
}
