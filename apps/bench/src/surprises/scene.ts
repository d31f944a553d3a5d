import type { Call } from '../worlds/calls.ts';
import type { Reply } from '../worlds/server.ts';
import type { Stream } from '../worlds/world.ts';

/** Calls to `/route/id`. `token` gives the bearer token of a flow's nth call. */
export type Flow = Stream & { writes?: true; token?(nth: number): string };

/** What a user would call good for the scored calls. It follows from the server, never from a client's results. */
export interface Bounds {
  successShare: number;
  requestsPerCall: number;
  timeS?: number;
  p95S?: number;
}

/** A server and its traffic, good for one play. */
export interface Scene {
  /** What was drawn for this seed. */
  numbers: Record<string, number>;
  /** The first is scored. The others use the same client. */
  flows: [Flow, ...Flow[]];
  answer(call: Call, nowS: number): Reply;
  bounds: Bounds;
}
