/** How the server answers one request. */
export interface Step {
  status?: number;
  headers?: Record<string, string>;
  afterMs?: number;
  /** Sends the headers and `first`, then nothing. */
  stall?: boolean;
  /** Drops the connection. */
  reset?: boolean;
}

/** A request, as the server saw it. */
export interface Arrival {
  atMs: number;
  /** Requests to this route that were open when it arrived, itself included. */
  load: number;
  open: boolean;
  authorization: string | undefined;
  body: string;
}

export interface Route {
  /** A new URL each time, since a browser makes requests for the same one wait for each other. */
  url(): string;
  seen(): Promise<Arrival[]>;
}

export const HANG: Step = { afterMs: 600_000 };

/** A fresh path on the server, which answers with these steps or statuses in turn. The last one repeats. */
export function route(origin: string, ...steps: (Step | number)[]): Route {
  const path = `${origin}/${crypto.randomUUID()}`;
  const plan = JSON.stringify(steps.map((step) => (typeof step === 'number' ? { status: step } : step)));
  let number = 0;
  return {
    url: () => `${path}?steps=${encodeURIComponent(plan)}&number=${number++}`,
    seen: async () => (await fetch(`${path}?seen`)).json(),
  };
}
