import { type Bytes, pulledStream } from '../shared/bodies.ts';
import type { Outgoing } from '../shared/outgoing.ts';
import { withBody } from '../shared/responses.ts';
import { ignore, unlessAborted, whenCollected, within } from '../shared/waiting.ts';
import { advance, catchUp, type Position, type Source, START } from './catch-up.ts';

/** How long a reader with a full buffer may hold up the others. */
const PATIENCE_S = 1;

/** One caller's place in the body. */
interface Seat {
  waiting: { chunk: Bytes; end: Position }[];
  position: Position;
}

/**
 * One body for several readers, in bounded memory. `tee()` would buffer without limit for the slowest. Here the
 * fastest waits for it, and a reader that stops is left behind, to make a request of its own if it ever reads on.
 */
export class SharedBody {
  readonly #response: Response;
  readonly #reader: ReadableStreamDefaultReader<Bytes>;
  readonly #maxBufferBytes: number;
  readonly #seats = new Set<Seat>();
  #position = START;
  #ended = false;
  #filling: Promise<void> | undefined;
  #onCaughtUp: (() => void) | undefined;

  constructor(response: Response, maxBufferBytes: number) {
    this.#response = response;
    this.#reader = response.body!.getReader();
    this.#maxBufferBytes = maxBufferBytes;
  }

  /** A response for one caller. All must be made before any is read. */
  responseFor(caller: Outgoing, askAgain: (signal: AbortSignal) => Promise<Response>): Response {
    const { read, cancel } = this.#sourceFor(caller, askAgain);
    const stream = pulledStream(read, cancel);
    whenCollected(stream, cancel);
    return withBody(this.#response, stream);
  }

  #sourceFor(caller: Outgoing, askAgain: (signal: AbortSignal) => Promise<Response>): Source {
    const seat: Seat = { waiting: [], position: START };
    const over = new AbortController();
    let own: Source | undefined;
    this.#seats.add(seat);

    let stopListening: () => void = ignore;
    const cancel = (reason?: unknown): void => {
      stopListening();
      over.abort(reason);
      own?.cancel(reason);
      this.#unseat(seat, reason);
    };
    stopListening = caller.onAbort(cancel);

    const take = async (): Promise<Bytes | undefined> => {
      while (this.#seats.has(seat) && !seat.waiting.length && !this.#ended) await (this.#filling ??= this.#fill());
      if (over.signal.aborted) return undefined;
      if (!this.#seats.has(seat)) {
        own ??= await catchUp(this.#response, await askAgain(over.signal), seat.position);
        return own.read();
      }
      const next = seat.waiting.shift();
      if (!next) return undefined;
      seat.position = next.end;
      this.#noteProgress();
      // Each reader may change its chunk, or transfer it to a worker.
      return new Uint8Array(next.chunk);
    };
    const read = async (): Promise<Bytes | undefined> => {
      let chunk: Bytes | undefined;
      try {
        return (chunk = await unlessAborted(over.signal, take()));
      } finally {
        if (!chunk) stopListening();
      }
    };
    return { read, cancel };
  }

  /** Reads one chunk for everyone. If that fails, the rejection stays in `#filling` for each reader to meet. */
  async #fill(): Promise<void> {
    if (this.#laggards().length) {
      await within(PATIENCE_S, new Promise<void>((resolve) => (this.#onCaughtUp = resolve)));
      this.#onCaughtUp = undefined;
      for (const seat of this.#laggards()) this.#unseat(seat);
    }
    const { value: chunk } = await this.#reader.read();
    if (chunk) {
      const end = (this.#position = advance(this.#position, chunk));
      for (const seat of this.#seats) seat.waiting.push({ chunk, end });
    }
    this.#ended = !chunk;
    this.#filling = undefined;
  }

  #laggards(): Seat[] {
    return [...this.#seats].filter((seat) => this.#position.offset - seat.position.offset > this.#maxBufferBytes);
  }

  #noteProgress(): void {
    if (this.#onCaughtUp && !this.#laggards().length) this.#onCaughtUp();
  }

  #unseat(seat: Seat, reason?: unknown): void {
    seat.waiting = [];
    this.#seats.delete(seat);
    this.#noteProgress();
    if (!this.#seats.size) this.#reader.cancel(reason).catch(ignore);
  }
}
