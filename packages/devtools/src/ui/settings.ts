import { useCallback, useState } from 'preact/hooks';

export const CORNERS = ['top-left', 'top-right', 'bottom-left', 'bottom-right'] as const;
export type Corner = (typeof CORNERS)[number];

/** Where the badge is, in pixels from a corner. */
export interface Spot {
  corner: Corner;
  x: number;
  y: number;
}

export interface Settings {
  open: boolean;
  dock: 'bottom' | 'side';
  height: number;
  width: number;
  theme: 'system' | 'light' | 'dark';
  tab: 'valves' | 'requests';
  recordWhileClosed: boolean;
  /** Where the user moved the badge to, and under which `position` option. A new option takes it back. */
  badge: (Spot & { position: string }) | undefined;
}

export type ChangeSettings = (changes: Partial<Settings>) => void;

const KEY = 'valve-fetch.devtools';
const VERSION = 1;

function load(): Settings {
  let stored: Record<string, unknown> = {};
  try {
    const parsed = JSON.parse(localStorage.getItem(KEY)!);
    if (parsed.version === VERSION) stored = parsed;
  } catch {}
  const pixels = (value: unknown, byDefault: number): number => (typeof value === 'number' ? value : byDefault);
  const badge: NonNullable<Settings['badge']> = Object(stored.badge);
  return {
    open: stored.open === true,
    dock: stored.dock === 'side' ? 'side' : 'bottom',
    height: pixels(stored.height, 380),
    width: pixels(stored.width, 480),
    theme: stored.theme === 'light' || stored.theme === 'dark' ? stored.theme : 'system',
    tab: stored.tab === 'requests' ? 'requests' : 'valves',
    recordWhileClosed: stored.recordWhileClosed !== false,
    badge: CORNERS.includes(badge.corner) && badge.x >= 0 && badge.y >= 0 ? badge : undefined,
  };
}

function save(settings: Settings): Settings {
  // Where storage is blocked or full, settings last as long as the page.
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: VERSION, ...settings }));
  } catch {}
  return settings;
}

export function useSettings(open?: boolean): [Settings, ChangeSettings] {
  const [settings, set] = useState(() => ({ ...load(), ...(open !== undefined && { open }) }));
  return [settings, useCallback((changes) => set((before) => save({ ...before, ...changes })), [])];
}
