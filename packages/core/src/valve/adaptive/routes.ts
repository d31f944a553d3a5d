/**
 * A hold (an open circuit, a pause, a quota) covers only the routes that gave cause for it, so that one bad route
 * does not take the rest down. Routes are paths that end in a slash; a list of them is a list of prefixes.
 */

const MOST_ROUTES = 3;

export function covers(routes: readonly string[], route: string): boolean {
  return routes.some((prefix) => route.startsWith(prefix));
}

/** Adds a route. Too many collapse into the path they share: `/users/1/` and the like into `/users/`, all into `/`. */
export function widen(routes: string[], route: string): string[] {
  if (covers(routes, route)) return routes;
  if (routes.length < MOST_ROUTES) return [...routes, route];
  let shared = route;
  while (!routes.every((other) => other.startsWith(shared))) shared = shared.replace(/[^/]*\/?$/, '');
  return [shared];
}
