// For a script tag, or a worker's `importScripts`. It starts as it loads, and its exports are the global `ValveDevtools`.
import { connectDevtools, type DevtoolsOptions, mountDevtools } from './index.ts';

function optionsOf({ open, position, servers }: DOMStringMap = {}): DevtoolsOptions {
  return {
    open: open !== undefined || undefined,
    position: position as DevtoolsOptions['position'],
    servers: servers?.match(/\S+/g) ?? undefined,
  };
}

export const unmount =
  typeof document === 'undefined' ? connectDevtools() : mountDevtools(optionsOf(document.currentScript?.dataset));
