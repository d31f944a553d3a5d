// The requests of the differential test, which runs in Node (../differential.test.ts) and in Chromium (e2e).
import { createValveFetch, valveFetch } from '../../../src/index.ts';

const bytes = () => Uint8Array.from({ length: 256 }, (_, at) => at);

const bodies = {
  none: () => undefined,
  empty: () => '',
  text: () => 'héllo',
  number: () => 5,
  object: () => ({ a: 1 }),
  blob: () => new Blob([bytes()], { type: 'image/png' }),
  untypedBlob: () => new Blob(['x']),
  buffer: () => bytes().buffer,
  words: () => new Uint16Array(bytes().buffer, 4, 10),
  view: () => new DataView(bytes().buffer, 3, 9),
  params: () => new URLSearchParams({ a: 'b c', é: '&' }),
  form() {
    const form = new FormData();
    form.append('a', 'é');
    form.append('a', new File([bytes()], 'f.bin', { type: 'a/b' }));
    return form;
  },
  stream: () => new Blob(['streamed']).stream(),
};

const inits = {
  none: () => undefined,
  null: () => null,
  empty: () => ({}),
  'undefined keys': () => ({ method: undefined, signal: undefined }),
  'headers as an object': () => ({ headers: { 'X-A': '1', 'x-a': '2', Accept: 'a/b' } }),
  'headers as pairs': () => ({
    headers: [
      ['X-A', '1'],
      ['x-a', '2'],
    ],
  }),
  'headers as Headers': () => ({ headers: new Headers({ authorization: 'Bearer t' }) }),
  'headers as a Map': () => ({ headers: new Map([['x-a', '1']]) }),
  'a bad header': () => ({ headers: { 'a b': 'c' } }),
  'a GET with a body': () => ({ body: 'x' }),
  'an own content type': () => ({ method: 'PUT', body: bodies.params(), headers: { 'content-type': 'a/b' } }),
  'an aborted signal': () => ({ signal: AbortSignal.abort(new RangeError('mine')) }),
  'a live signal': () => ({ signal: new AbortController().signal }),
  'a referrer': (base) => ({ referrer: `${base}/from` }),
  'no referrer': () => ({ referrerPolicy: 'no-referrer' }),
  'no cache': () => ({ cache: 'no-store', credentials: 'omit', priority: 'high' }),
  keepalive: () => ({ method: 'POST', body: 'x', keepalive: true }),
  'a wrong integrity': () => ({ integrity: 'sha256-AAAA' }),
  'a Request': (base) => new Request(base, { method: 'DELETE', headers: { 'x-a': '1' } }),
};
for (const method of ['get', 'Head', 'post', 'pUt', 'PATCH', 'delete', 'options', 'PURGE', 'CONNECT'])
  inits[method] = () => ({ method });
for (const [kind, body] of Object.entries(bodies))
  inits[`a body: ${kind}`] = () => ({ method: 'PUT', body: body(), duplex: 'half' });

const inputs = {
  string: (url, init) => [url, init],
  URL: (url, init) => [new URL(url), init],
  stringable: (url, init) => [{ toString: () => url }, init],
  Request: (url, init) => [new Request(url, init)],
  'Request and init': (url, init) => [new Request(url, { headers: { 'x-own': '1' }, referrer: `${url}/own` }), init],
};

/** Each case makes the arguments of one call, given two origins that ./server.ts answers. */
const cases = {
  'a relative URL': () => ['/status/200?q=1#fragment'],
  'a path that needs escaping': (base) => [`${base}/status/200/a b/../é?x=é`],
  'a malformed URL': () => ['http://['],
  'credentials in the URL': (base) => [base.replace('//', '//user:pass@')],
  'a data: URL': () => ['data:text/plain,hello'],
  'a compressed answer': (base) => [`${base}/gzip`],
  'another origin': (_base, other) => [`${other}/status/200`, { method: 'PUT', body: 'x' }],
  'an opaque answer': (_base, other) => [`${other}/status/503`, { mode: 'no-cors', method: 'POST' }],
};
for (const [inputName, input] of Object.entries(inputs)) {
  for (const [initName, init] of Object.entries(inits)) {
    cases[`${inputName}, ${initName}`] = (base) => input(`${base}/status/200`, init(base));
  }
}
for (const status of [201, 204, 205, 206, 304, 400, 401, 404, 501, 505]) {
  for (const method of ['GET', 'HEAD', 'POST'])
    cases[`${method} ${status}`] = (base) => [`${base}/status/${status}`, { method }];
}
for (const status of [500, 503])
  cases[`POST ${status}`] = (base) => [`${base}/status/${status}`, { method: 'POST', body: 'x' }];
for (const status of [301, 302, 303, 307, 308]) {
  for (const redirect of ['follow', 'manual', 'error']) {
    for (const kind of ['string', 'Request']) {
      cases[`${kind}, ${status} with ${redirect}`] = (base) =>
        inputs[kind](`${base}/redirect/${status}`, { method: 'POST', body: 'x', redirect });
    }
  }
}

/** Requests that fail the same way every time, however well the server is. */
const hopeless = {
  'a redirect loop': (base) => [`${base}/loop`],
  'a redirect loop for a POST': (base) => [`${base}/loop`, { method: 'POST', body: 'x' }],
  'a forbidden redirect': (base) => [`${base}/redirect/302`, { redirect: 'error' }],
  'a redirect to no URL': (base) => [`${base}/redirect/302?http://[`],
  'a redirect to a data: URL': (base) => [`${base}/redirect/302?data:,hello`],
  'a wrong integrity': (base) => [`${base}/status/200`, { integrity: 'sha256-AAAA' }],
};

const invalidInits = {
  'a bad method': { method: 'a b' },
  'a forbidden method': { method: 'TRACE' },
  'a bad header name': { headers: { 'a b': 'c' } },
  'a line break in a header': { headers: { note: 'a\nb' } },
  'a header beyond Latin-1': { headers: { note: '茶' } },
  'a header that is no pair': { headers: [['note']] },
  'a HEAD with a body': { method: 'HEAD', body: 'x' },
  'a bad mode': { mode: 'navigate' },
  'a bad redirect mode': { redirect: 'never' },
  'a bad referrer': { referrer: 'http://[' },
  'a bad cache mode': { cache: 'only-if-cached', mode: 'cors' },
  'a window': { window: 1 },
};
const aborted = () => ({ signal: AbortSignal.abort(new RangeError('mine')) });
const post = (base, init) => new Request(`${base}/status/200`, { method: 'POST', body: 'x', ...init });

/** Requests that are never sent. */
const unsendable = {
  'a controller for a signal': (base) => [`${base}/status/200`, { signal: new AbortController() }],
  'a stream without duplex': (base) => [`${base}/status/200`, { method: 'PUT', body: bodies.stream() }],
  'an aborted POST': (base) => [`${base}/status/200`, { method: 'POST', body: 'x', ...aborted() }],
  'an aborted stream': (base) => [base, { method: 'PUT', body: bodies.stream(), duplex: 'half', ...aborted() }],
  'an aborted Request': (base) => [post(base, aborted())],
  'a Request that its init aborts': (base) => [post(base), aborted()],
  'an aborted malformed URL': () => ['http://[', aborted()],
};
for (const [name, more] of Object.entries({ '': () => {}, ', aborted': aborted })) {
  unsendable[`a used Request${name}`] = (base) => {
    const request = post(base);
    request.text();
    return [request, more()];
  };
  unsendable[`a locked stream${name}`] = (base) => {
    const body = bodies.stream();
    body.getReader();
    return [base, { method: 'PUT', body, duplex: 'half', ...more() }];
  };
  for (const [initName, init] of Object.entries(invalidInits))
    unsendable[initName + name] = (base) => [`${base}/status/200`, { ...init, ...more() }];
}

// Some cases are network errors, which these clients would retry: the comparison is of single attempts.
const onceIfThrown = { retryIf: (_outcome, { threw }) => (threw ? false : undefined), adaptive: false };

const clients = {
  valveFetch: () => valveFetch,
  'with timeouts and a tracked body': () =>
    createValveFetch({ ...onceIfThrown, deadlineS: 60, failureByTimeoutS: 60, trackBody: true }),
  'from the queue': () => (input, init) => {
    const blocker = 'https://blocker.test/';
    const wrapped = (...args) => (args[0] === blocker ? Promise.resolve(new Response()) : fetch(...args));
    const api = createValveFetch({ ...onceIfThrown, fetch: wrapped, key: () => 'one', maxSimultaneousRequests: 1 });
    api(blocker);
    return api(input, init);
  },
  'on a retry': (caseName) => (input, init) => {
    let attempts = 0;
    // The first attempt uses up the request, as a real one would. A mistake is left for fetch to report.
    const wrapped = async (...args) => {
      if (attempts++) return fetch(...args);
      try {
        await new Request(...args).arrayBuffer();
      } catch {
        return fetch(...args);
      }
      return new Response(null, { status: 429 });
    };
    // A browser takes a moment to copy a Blob out of a Request.
    const retryDelayS = /^Request, .*(blob|form)/i.test(caseName) ? [1] : 0;
    return createValveFetch({ fetch: wrapped, retryDelayS, maxRetryCount: 1 })(input, init);
  },
};

/** Where a client is meant to differ from plain fetch. */
const exempt = {
  // These are network errors, and so are retried: a browser refuses to stream an upload over HTTP/1.1.
  valveFetch: /wrong integrity|^Request, a body: stream/,
  // A stream is sent once, or, from a Request, again with a length. A data: URL gets no valve.
  'on a retry': /stream|data:/,
};

async function observe(send, makeArguments, base, other) {
  const seen = {};
  try {
    const args = makeArguments(base, other);
    const response = await send(...args).finally(() => (seen.inputUsed = args[0].bodyUsed));
    const { status, statusText, ok, url, redirected, type } = response;
    const headers = [...response.headers].filter(([name]) => name !== 'date');
    seen.caller = {
      status,
      statusText,
      ok,
      url,
      redirected,
      type,
      headers,
      hasBody: !!response.body,
      text: await response.text(),
    };
  } catch (error) {
    seen.caller = `${error.name}: ${error.message}`;
  }
  seen.server = await (await fetch(`${base}/seen`)).json();
  return seen;
}

/** Sends every case through plain fetch and each client. Returns what caller and server saw, where the two differ. */
export async function compare(base, other) {
  const report = { reachedServer: 0, plain: {}, ours: {} };
  for (const [caseName, makeArguments] of Object.entries(cases)) {
    const plain = await observe(fetch, makeArguments, base, other);
    if (plain.server.length) report.reachedServer++;
    for (const [clientName, makeClient] of Object.entries(clients)) {
      if (exempt[clientName]?.test(caseName)) continue;
      const ours = await observe(makeClient(caseName), makeArguments, base, other);
      if (JSON.stringify(ours) === JSON.stringify(plain)) continue;
      report.plain[`${caseName}: ${clientName}`] = plain;
      report.ours[`${caseName}: ${clientName}`] = ours;
    }
  }
  return report;
}

/** More failures in a row than it takes to open a circuit. */
const REPEATS = 12;

/** Repeats each failing case on one client, and follows it with a good request. Returns all that was seen. */
export async function compareInSequence(base) {
  const report = { plain: {}, ours: {} };
  const good = () => [`${base}/status/200`];
  const senders = { plain: fetch, ours: createValveFetch() };
  for (const [caseName, makeArguments] of Object.entries({ ...unsendable, ...hopeless })) {
    for (const [side, send] of Object.entries(senders)) {
      const seen = (report[side][caseName] = []);
      while (seen.length < REPEATS) seen.push(await observe(send, makeArguments, base));
      seen.push(await observe(send, good, base));
    }
  }
  return report;
}

const readers = {
  'read whole': (response) => response.text(),
  'read in chunks': (response) => response.body.pipeTo(new WritableStream()),
  'cloned, then read': (response) => (response.clone(), response.text()),
  'read from a clone': (response) => response.clone().text(),
};

/** Starts to read stalled bodies in every way, keeping no response. Returns a function that aborts and tells how each ended. */
export async function readStalledBodies(base, options) {
  const controller = new AbortController();
  const send = options ? createValveFetch(options) : fetch;
  const ends = {};
  for (const [name, read] of Object.entries(readers)) {
    ends[name] = 'still reading';
    await send(`${base}/stall?${name}`, { signal: controller.signal }).then((response) => {
      read(response).catch((error) => (ends[name] = error.name));
    });
  }
  return () => (controller.abort(), ends);
}
