import { type Ask, openCommonChannel, openWorkerChannel, randomId } from './channel.ts';
import { createLocalSource } from './local.ts';
import { VIEWER_GONE_MS } from './source.ts';

/** Records this worker's valves, and answers the overlays of its origin. Returns a function that stops both. */
export function answerPages(label: string): () => void {
  const id = randomId();
  const source = createLocalSource();
  let record = true;
  let viewerGone: ReturnType<typeof setTimeout> | undefined;

  const answer = (ask: Ask): Promise<unknown> => {
    clearTimeout(viewerGone);
    viewerGone = setTimeout(() => source.rest(record), VIEWER_GONE_MS);
    if ('command' in ask) return source.send(ask.command);
    // Only a closed overlay says whether the user wants recording to go on while nobody looks.
    if (ask.query.brief) record = ask.query.record !== false;
    return source.read(ask.query);
  };

  const own = openWorkerChannel(id, (message) => {
    if (!('query' in message || 'command' in message)) return;
    const { ticket } = message;
    answer(message).then(
      (result) => own.post({ ticket, result }),
      (error: Error) => own.post({ ticket, error: error.message }),
    );
  });
  const greet = (): void => common.post({ type: 'here', id, label });
  const common = openCommonChannel(({ type }) => type === 'who' && greet());
  source.rest(record);
  greet();

  return () => {
    own.close();
    common.close();
    clearTimeout(viewerGone);
    source.stop();
  };
}
