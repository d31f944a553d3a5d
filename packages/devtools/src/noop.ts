import type { mountDevtools as realMount } from './index.ts';

/** What a production bundle gets. `@valve-fetch/devtools/production` has the real one. */
export const mountDevtools: typeof realMount = () => () => {};
