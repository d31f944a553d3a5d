/** One run of a script: by its source, or by its SHA-1 if Redis has it. */
export interface ScriptCall {
  by: 'source' | 'sha';
  script: string;
  keys: string[];
  json: string;
}

/** Why a client cannot write a command now. An error is something that waiting a moment will not cure. */
export type Obstacle = 'connecting' | Error;

/** What the share needs of a client, whichever package and version it is from. */
export interface Driver {
  /** Clients that do not tell their state, such as a user's own wrapper, never have an obstacle. */
  obstacle(key: string): Obstacle | undefined;
  send(call: ScriptCall): Promise<unknown>;
}

class ClientClosedError extends Error {}

export const closedError = (): Error => new ClientClosedError('The client is closed');

export function wordsOf({ by, script, keys, json }: ScriptCall): string[] {
  return [by === 'sha' ? 'EVALSHA' : 'EVAL', script, `${keys.length}`, ...keys, json];
}
