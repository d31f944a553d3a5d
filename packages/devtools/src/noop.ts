// What a production bundle gets. `@valve-fetch/devtools/production` has the real ones.
import type * as real from './index.ts';

export const mountDevtools: typeof real.mountDevtools = () => () => {};
export const connectDevtools: typeof real.connectDevtools = () => () => {};
