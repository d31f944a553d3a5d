import { gzipSync } from 'node:zlib';

/** Makes the handler behind ./matrix.ts. `/seen` answers with the requests that came since it was last asked. */
export function createHandler() {
  const seen = [];
  const headers = {
    'access-control-allow-origin': '*',
    'access-control-allow-methods': '*',
    'access-control-max-age': '0',
    'cache-control': 'no-store',
    'x-answer': 'yes',
  };

  return (request, response, body) => {
    const [, route, status] = request.url.split(/[/?]/);
    if (route === 'seen') return void response.writeHead(200, headers).end(JSON.stringify(seen.splice(0)));
    if (route === 'stall') return void response.writeHead(200, headers).write('first');

    // A boundary is random, so what counts is that the header's is the body's.
    const boundary = /boundary=(.*)/.exec(request.headers['content-type'])?.[1] ?? 'no boundary';
    const record = {
      method: request.method,
      url: request.url,
      headers: { ...request.headers },
      body: body.toString('latin1'),
    };
    seen.push(JSON.parse(JSON.stringify(record).replaceAll(boundary, 'BOUNDARY')));

    const location = request.url.split('?')[1] ?? '/status/200';
    if (route === 'gzip') response.writeHead(200, { ...headers, 'content-encoding': 'gzip' }).end(gzipSync('unzipped'));
    else if (route === 'loop') response.writeHead(307, { ...headers, location: '/loop' }).end();
    else if (route === 'redirect') response.writeHead(+status, { ...headers, location }).end();
    else response.writeHead(+status || 404, headers).end(status === '205' ? '' : `answer ${status}`);
  };
}
