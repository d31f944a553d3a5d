import { useCallback, useState } from 'preact/hooks';

export interface Settings {
  open: boolean;
  dock: 'bottom' | 'side';
  height: number;
  width: number;
  theme: 'system' | 'light' | 'dark';
  tab: 'valves' | 'requests';
  recordWhileClosed: boolean;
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
  return {
    open: stored.open === true,
    dock: stored.dock === 'side' ? 'side' : 'bottom',
    height: pixels(stored.height, 380),
    width: pixels(stored.width, 480),
    theme: stored.theme === 'light' || stored.theme === 'dark' ? stored.theme : 'system',
    tab: stored.tab === 'requests' ? 'requests' : 'valves',
    recordWhileClosed: stored.recordWhileClosed === true,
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
