// Provokes each kind of rejection in the runtime's own fetch, and checks what core makes of it.
import { watchFirstHop } from '../../../packages/core/src/fetch/first-hop.ts';
import { type Rejection, sortRejection } from '../../../packages/core/src/fetch/rejections.ts';
import { type Checks, rejection, same } from './check.ts';
import { route } from './route.ts';
import type { TrapName } from './traps.ts';

type Runtime = 'node' | 'bun' | 'deno' | 'workerd' | 'chromium' | 'firefox' | 'webkit';
/** `answered`: the runtime does not object. */
type Outcome = Rejection | 'answered';

/** In order, since Chromium also calls itself AppleWebKit. */
const AGENTS = {
  bun: 'Bun',
  deno: 'Deno',
  workerd: 'Cloudflare',
  chromium: 'Chrome',
  firefox: 'Firefox',
  webkit: 'AppleWebKit',
};
const agent = globalThis.navigator?.userAgent ?? '';
const runtime = (Object.entries(AGENTS).find(([, name]) => agent.includes(name))?.[0] ?? 'node') as Runtime;

const POST = { method: 'POST', body: 'tea' };
/** Browsers give one error for every failure of the network. */
const BROWSERS = { chromium: 'unknown', firefox: 'unknown', webkit: 'unknown' } as const;

const trap = async (origin: string, name: TrapName): Promise<string> =>
  (await fetch(`${origin}/?trap=${name}`, { method: 'POST' })).text();
const redirect = (origin: string, location: string): string =>
  route(origin, { status: 307, headers: { location } }).url();

const sorts =
  (usual: Outcome, exceptions: Partial<Record<Runtime, Outcome>>, provoke: (origin: string) => Promise<Response>) =>
  async (origin: string): Promise<void> => {
    let reason: Error | undefined;
    await provoke(origin).then(
      (response) => response.text(),
      (error) => (reason = error),
    );
    const [outcome, expected] = [reason ? sortRejection(reason) : 'answered', exceptions[runtime] ?? usual];
    if (outcome !== expected) throw new Error(`expected ${expected}, got ${outcome}: ${reason} (${reason?.cause})`);
  };

async function neverLeft(url: string): Promise<boolean> {
  const [sent, test] = watchFirstHop(() => fetch(url, POST));
  return test(await rejection(sent));
}

const ON_THE_TEST_SERVER: Checks<string> = {
  'rejections: a line break in a header': sorts('mistake', {}, async (origin) =>
    fetch(origin, { headers: { note: 'a\nb' } }),
  ),
  'rejections: a control character in a header': sorts(
    'answered',
    { node: 'mistake', deno: 'mistake' },
    async (origin) => fetch(origin, { headers: { note: 'a\x01b' } }),
  ),
  'rejections: a GET with a body': sorts('mistake', {}, async (origin) => fetch(origin, { ...POST, method: 'GET' })),
  'rejections: a redirect loop': sorts('permanent', BROWSERS, (origin) => fetch(redirect(origin, '#again'))),
  "rejections: redirect: 'error'": sorts('permanent', BROWSERS, async (origin) =>
    fetch(redirect(origin, '/'), { redirect: 'error' }),
  ),
  'rejections: a wrong integrity': sorts(
    'permanent',
    { ...BROWSERS, bun: 'answered', deno: 'answered' },
    async (origin) => fetch(route(origin, 200).url(), { integrity: `sha256-${'A'.repeat(43)}=` }),
  ),
  'rejections: a dropped connection, with telling words in its URL': sorts('unknown', {}, (origin) =>
    fetch(`${route(origin, { reset: true }).url()}&redirect&method`, POST),
  ),
  async 'rejections: a POST whose answer was lost did leave'(origin) {
    same(await neverLeft(route(origin, { reset: true }).url()), false);
  },
};

const ON_OTHER_SERVERS: Checks<string> = {
  'rejections: a refused connection': sorts('unsent', BROWSERS, async (origin) => fetch(await trap(origin, 'closed'))),
  'rejections: a bad certificate': sorts('permanent', BROWSERS, async (origin) =>
    fetch(await trap(origin, 'untrusted')),
  ),
  'rejections: a blocked port': sorts('permanent', { ...BROWSERS, bun: 'answered' }, async (origin) =>
    fetch(await trap(origin, 'blocked'), { mode: 'no-cors' }),
  ),
  async 'rejections: only Node proves that a refused POST never left'(origin) {
    same(await neverLeft(await trap(origin, 'closed')), runtime === 'node');
  },
  async 'rejections: a POST that was redirected and then refused did leave'(origin) {
    same(await neverLeft(redirect(origin, await trap(origin, 'closed'))), false);
    same(await neverLeft(await trap(origin, 'restarting')), false);
  },
};

/** The Worker can reach nothing but the test server. */
export const rejectionChecks = { ...ON_THE_TEST_SERVER, ...(runtime !== 'workerd' && ON_OTHER_SERVERS) };
