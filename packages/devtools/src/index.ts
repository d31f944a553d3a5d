export { connectDevtools } from './connect.ts';
export { type DevtoolsOptions, mountDevtools } from './mount.ts';
