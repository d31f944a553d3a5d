// For a script tag. It mounts as it loads, and its exports are the global `ValveDevtools`.
import { mountDevtools } from './index.ts';

export const unmount = mountDevtools({ open: document.currentScript?.hasAttribute('data-open') || undefined });
