import type { IncomingMessage } from 'node:http';
import type { Command, Source } from '../source/source.ts';
import { decode, encode } from '../source/wire.ts';
import { viewerScript } from './viewer-script.ts';

export type Reply = [status: number, body: string, type?: string];

const MOST_COMMAND_BYTES = 16_384;

const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta name="color-scheme" content="light dark"><title>Valve devtools</title><link rel="icon" href="data:,">
<body><script src="viewer.js"></script>`;

async function obey(request: IncomingMessage, source: Source): Promise<Reply> {
  if (request.headers['content-type'] !== 'application/json') return [415, 'A command must be application/json.'];
  if (!(Number(request.headers['content-length']) <= MOST_COMMAND_BYTES)) {
    return [413, `A command must state its length, which is at most ${MOST_COMMAND_BYTES} bytes.`];
  }
  let body = '';
  for await (const chunk of request.setEncoding('utf8')) body += chunk;
  try {
    await source.send(decode(body) as Command);
    return [204, ''];
  } catch (error) {
    return [400, error instanceof RangeError ? error.message : 'The body is not a command.'];
  }
}

/** Returns what answers a request that has passed the guards. `path` is what follows the token. */
export function createRoutes(
  source: Source,
  allowControl: boolean,
): (request: IncomingMessage, path: string, search: URLSearchParams) => Promise<Reply> {
  let script: string | undefined;
  return async (request, path, search) => {
    switch (`${request.method} ${path}`) {
      case 'GET /':
        return [200, PAGE, 'text/html'];
      case 'GET /viewer.js':
        return [200, (script ??= await viewerScript()), 'text/javascript'];
      case 'GET /snapshot': {
        const details = search.has('details') || (search.get('valve') ?? undefined);
        // A closed overlay neither starts recording nor stops it for other viewers.
        const brief = search.has('brief');
        const snapshot = await source.read({
          record: !brief || undefined,
          brief,
          stories: search.has('stories'),
          details,
        });
        return [200, encode(snapshot), 'application/json'];
      }
      case 'OPTIONS /command':
        return [204, ''];
      case 'POST /command':
        return allowControl
          ? obey(request, source)
          : [403, 'This viewer is read-only: set allowControl to change that.'];
      default:
        return [404, 'There is nothing here. The address ends in a slash.'];
    }
  };
}
