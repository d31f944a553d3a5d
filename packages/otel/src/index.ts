export { type InstrumentOptions, instrumentValves } from './instrument-valves.ts';
