import { h, render } from 'preact';
import { createLocalSource } from './source/local.ts';
import { createHost } from './ui/host.ts';
import { Overlay } from './ui/overlay.tsx';

export interface DevtoolsOptions {
  /** Whether the panel starts open. @default as it was last left, and closed the first time */
  open?: boolean | undefined;
}

/** On `globalThis`, so that a module that is hot-reloaded still finds the overlay that it mounted before. */
const MOUNTED = Symbol.for('valve-fetch.devtools');

/**
 * Draws the overlay, in place of any earlier one, and returns a function that removes it and ends its faults.
 * Does nothing where there is no DOM, or under a bundler's production condition.
 * @example const unmount = mountDevtools();
 */
export function mountDevtools({ open, ...unknown }: DevtoolsOptions = {}): () => void {
  for (const name in unknown) throw new TypeError(`valve-fetch: unknown option "${name}"; did you mean "open"?`);
  if (typeof (open ?? false) !== 'boolean') throw new TypeError('valve-fetch: option "open" must be a boolean');
  if (typeof document === 'undefined') return () => {};
  const mounted = globalThis as { [MOUNTED]?: () => void };
  mounted[MOUNTED]?.();

  const source = createLocalSource();
  const host = createHost();
  render(h(Overlay, { source, open }), host.container);

  const unmount = (): void => {
    if (mounted[MOUNTED] !== unmount) return;
    delete mounted[MOUNTED];
    render(null, host.container);
    source.stop();
    host.remove();
  };
  return (mounted[MOUNTED] = unmount);
}
