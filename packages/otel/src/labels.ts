import type { Attributes } from '@opentelemetry/api';
import { getValve } from '@valve-fetch/core';

/** Gives the attributes that a valve's metrics carry: the same object each time. */
export type LabelsOf = (valve: string) => Attributes;

/** What the semantic conventions call a value that is left out to bound a label. */
export const OTHER = '_OTHER';

export const OTHER_VALVES: Attributes = { 'valve.name': OTHER };

/** A name keeps its place after its valve is gone, because the SDK keeps its series. */
export function createLabels(maxValves: number): LabelsOf {
  const known = new Map<string, Attributes>();
  return (name) => {
    if (!known.has(name) && known.size < maxValves) {
      const group = getValve(name)?.options().group;
      known.set(name, { 'valve.name': name, ...(group && { 'valve.group': group }) });
    }
    return known.get(name) ?? OTHER_VALVES;
  };
}
