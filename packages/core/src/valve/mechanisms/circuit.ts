import type { CircuitState, Outcome } from '../events.ts';
import type { EngineSettings } from '../options.ts';

/** The circuit's states and cooldowns. It needs no timer: it moves on when it is asked. When to open is not its job. */
export interface Circuit {
  readonly state: CircuitState;
  /** Changes on opening and closing. An attempt from an earlier epoch has no say. */
  readonly epoch: number;
  /** When the cooldown ends; while half-open, when probes that hang are given up on. */
  readonly untilS: number;
  /** The state that a call would find. Looking changes nothing. */
  stateAt(nowS: number): CircuitState;
  /** Whether an attempt may start now. This is what ends a cooldown that has run out. */
  admits(nowS: number): boolean;
  /** Notes that an attempt starts, and says whether it is a probe. */
  takeProbe(nowS: number): boolean;
  probeEnded(nowS: number, outcome: Outcome): void;
  /** Cuts the cooldown short. */
  hurry(nowS: number): void;
  /** Opens for `durationS`, or else for the next cooldown. */
  open(nowS: number, reason: string, durationS?: number): void;
  /** `relapse` lets the cooldown grow if the circuit opens again soon. */
  close(nowS: number, reason: string, relapse?: boolean): void;
}

export type CircuitListener = (circuit: Circuit, from: CircuitState, reason: string, nowS: number) => void;

export function createCircuit(settings: EngineSettings, onChange: CircuitListener): Circuit {
  let cooldownS = 0;
  /** Opening before this is opening again soon. */
  let healthyAtS = -Infinity;
  let probes = 0;
  let successes = 0;

  const become = (state: CircuitState, reason: string, nowS: number): void => {
    const from = circuit.state;
    circuit.state = state;
    probes = successes = 0;
    if (state !== 'half-open') circuit.epoch++;
    onChange(circuit, from, reason, nowS);
  };

  const circuit: { -readonly [Key in keyof Circuit]: Circuit[Key] } = {
    state: 'closed',
    epoch: 0,
    untilS: 0,
    stateAt(nowS) {
      const cooledDown = circuit.state === 'open' && nowS >= circuit.untilS;
      return cooledDown && settings.halfOpenProbes ? 'half-open' : circuit.state;
    },
    admits(nowS) {
      if (circuit.state !== 'closed' && nowS >= circuit.untilS) {
        if (!settings.halfOpenProbes) circuit.close(nowS, 'cooldown over', true);
        else if (circuit.state === 'open') become('half-open', 'cooldown over', nowS);
        else probes = 0;
      }
      return circuit.state === 'closed' || (circuit.state === 'half-open' && probes < settings.halfOpenProbes);
    },
    takeProbe(nowS) {
      if (circuit.state !== 'half-open') return false;
      probes++;
      circuit.untilS = nowS + Math.max(cooldownS, 1);
      return true;
    },
    probeEnded(nowS, outcome) {
      if (probes) probes--;
      if (outcome === 'success') {
        if (++successes >= settings.halfOpenSuccesses) circuit.close(nowS, 'probe succeeded', true);
      } else if (outcome !== 'ignored') circuit.open(nowS, 'probe failed');
    },
    hurry(nowS) {
      circuit.untilS = nowS;
    },
    open(nowS, reason, durationS) {
      const grownS = Math.min(cooldownS * settings.fullCloseDurationIncreaseFactor, settings.fullCloseDurationMaxS);
      cooldownS = Math.max(settings.fullCloseDurationS, (nowS < healthyAtS && grownS) || 0);
      healthyAtS = Infinity;
      circuit.untilS = nowS + (durationS ?? cooldownS);
      become('open', reason, nowS);
    },
    close(nowS, reason, relapse) {
      healthyAtS = relapse ? nowS + cooldownS + settings.controlPeriodS : -Infinity;
      if (circuit.state !== 'closed') become('closed', reason, nowS);
    },
  };
  return circuit;
}
