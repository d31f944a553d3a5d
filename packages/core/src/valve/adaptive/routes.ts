/**
 * A hold (an open circuit, a pause, a quota) covers only the routes that gave cause for it, so that one bad route
 * does not take the rest down. Routes are paths that end in a slash; a list of them is a list of prefixes.
 */

const MOST_ROUTES = 6;

export function covers(routes: readonly string[], route: string): boolean {
  return routes.some((prefix) => route.startsWith(prefix));
}

/** Adds a route. One too many merges with its nearest kin: `/users/1/` and the like into `/users/`, strangers into `/`. */
export function widen(routes: string[], route: string): string[] {
  if (covers(routes, route)) return routes;
  for (let prefix = route; ; prefix = prefix.replace(/[^/]*\/?$/, '')) {
    const others = routes.filter((other) => !other.startsWith(prefix));
    if (others.length < MOST_ROUTES) return [...others, prefix];
  }
}
