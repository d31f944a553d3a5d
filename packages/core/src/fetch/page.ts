/** What a page's comings and goings mean for its valves. */
export interface PageWatcher {
  /** The page is going away, and only `keepalive` requests that are sent now will outlive it. */
  onLeaving(): void;
  onOnline(): void;
}

interface Page {
  /** The event that is being handled. */
  event?: { type: string };
  addEventListener?(type: string, listener: () => void, capture: boolean): void;
}

let isWatching = false;
let isLeaving = false;

/** The app's own listener may run before ours. */
export function pageIsLeaving(): boolean {
  return isLeaving || (globalThis as Page).event?.type === 'pagehide';
}

/** Starts watching, the first time. Does nothing where there is no page. */
export function watchPage({ onLeaving, onOnline }: PageWatcher): void {
  const page = globalThis as Page;
  if (isWatching || !page.addEventListener) return;
  isWatching = true;
  const leave = (): void => {
    isLeaving = true;
    onLeaving();
  };
  page.addEventListener('pagehide', leave, true);
  page.addEventListener('pageshow', () => (isLeaving = false), true);
  page.addEventListener('online', onOnline, true);
}
