/** The copy of a Request's body that is kept for a retry. */
export interface Replay {
  /** Set once the whole body has been read. */
  kept?: Blob;
  /** Its first chunk, as soon as that has been read. */
  head?: Uint8Array | undefined;
  /** The body is too large to keep, or cannot be read twice. */
  lost?: boolean;
  /** Settles once it is one or the other. */
  known?: Promise<unknown>;
}

/** Reads a copy of the body while it is being sent, and gives up at `maxBytes`, so that a large upload is never buffered. */
export function keepBody(request: Request, maxBytes: number): Replay {
  const replay: Replay = {};
  const read = async (): Promise<Blob | undefined> => {
    // node-fetch has a Node stream here, whose clone would stall the upload.
    if (!maxBytes || (request.body && !request.body.getReader)) return;
    const copy = request.clone();
    const reader = copy.body?.getReader();
    // Firefox and React Native have no request streams: their bodies are in memory already.
    if (!reader) return copy.blob().then((blob) => (blob.size > maxBytes ? undefined : blob));
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    for (let size = 0; size <= maxBytes; ) {
      const { done, value } = await reader.read();
      if (done) return new Blob(chunks);
      chunks.push(value);
      replay.head ??= value;
      size += value.byteLength;
    }
    reader.cancel().catch(() => {});
  };
  replay.known = read().then(
    (body) => (body ? (replay.kept = body) : (replay.lost = true)),
    () => (replay.lost = true),
  );
  return replay;
}
