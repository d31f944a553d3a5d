import type { SyncReply, SyncRequest } from './sync-script.ts';
import { afterListening, inBackground } from './time.ts';

/** The pause between probes while Redis is unavailable. */
const PROBE_EVERY_S = 0.5;

/** A hold that is over at once. It is a write, so that a server that has become a replica, or is full, does not pass. */
const PROBE: SyncRequest = { addHolds: [['{}', 0]], dropHolds: ['{}'] };

/** One valve's line to Redis. Each valve has its own, since on a cluster one node may be down and the rest well. */
export interface Link {
  readonly connected: boolean;
  /** What the client last threw, while not connected. */
  readonly cause: unknown;
  /** Calls `onReply` within the timeout, with `undefined` if there is no answer by then; `onLate` if one comes after. */
  send(request: SyncRequest, onReply: (reply: SyncReply | undefined) => void, onLate: (reply: SyncReply) => void): void;
  /** Looks for Redis in a moment, unless that is in hand already. */
  probeSoon(): void;
}

interface LinkOptions {
  run(request: SyncRequest): Promise<SyncReply>;
  timeoutS: number;
  onChange(connected: boolean, reason: string): void;
  /** Whether to go on probing without being asked. */
  wanted(): boolean;
}

export function createLink({ run, timeoutS, onChange, wanted }: LinkOptions): Link {
  let nextProbe: NodeJS.Timeout | undefined;
  let unanswered = 0;

  const exchange = (
    request: SyncRequest,
    onReply: (reply: SyncReply) => void,
    onFailure: (reason: string, cause?: unknown) => void,
    onLate?: (reply: SyncReply) => void,
  ): Promise<void> => {
    let late = false;
    const timer = afterListening(() => {
      late = true;
      onFailure(`no answer from Redis in ${timeoutS} s`);
    }, timeoutS);
    // A program is not finished while a call waits, even if the client has nothing left to keep it alive.
    if (request.ask) timer.ref();
    return run(request).then(
      (reply) => {
        clearTimeout(timer);
        (late ? onLate : onReply)?.(reply);
      },
      (error: unknown) => {
        clearTimeout(timer);
        if (!late) onFailure(`Redis failed: ${describe(error)}`, withoutCommand(error));
      },
    );
  };

  const change = (connected: boolean, reason: string, cause?: unknown): void => {
    if (link.connected === connected) return;
    Object.assign(link, { connected, cause });
    onChange(connected, reason);
    link.probeSoon();
  };

  const probe = (): void => {
    const again = (): void => {
      nextProbe = undefined;
      if (wanted()) link.probeSoon();
    };
    // A frozen server answers nothing, so each probe that waits in the client's queue doubles the pause before the next.
    nextProbe = inBackground(again, timeoutS + PROBE_EVERY_S * 2 ** ++unanswered);
    exchange(
      PROBE,
      () => change(true, 'Redis is back'),
      () => {},
    ).then(() => {
      unanswered--;
      clearTimeout(nextProbe);
      again();
    });
  };

  const link: Link = {
    connected: true,
    cause: undefined,
    send(request, onReply, onLate) {
      const onFailure = (reason: string, cause?: unknown): void => {
        change(false, reason, cause);
        onReply(undefined);
      };
      exchange(request, onReply, onFailure, onLate);
    },
    probeSoon() {
      if (!link.connected) nextProbe ??= inBackground(probe, PROBE_EVERY_S);
    },
  };
  return link;
}

/** ioredis puts the failed command on its error. When that is AUTH, version 5 leaves the password in it. */
function withoutCommand(error: unknown): unknown {
  return error instanceof Error && 'command' in error ? new Error(error.message) : error;
}

/** Redis's own error code, such as NOPERM, or the error's class: never its message, which may name a host or a user. */
function describe(error: unknown): string {
  if (!(error instanceof Error)) return 'unknown error';
  return /^[A-Z]{3,}\b/.exec(error.message)?.[0] ?? error.constructor.name;
}
