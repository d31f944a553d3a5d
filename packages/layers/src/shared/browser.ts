/** Missing on pages served over plain HTTP, and in most runtimes that have no tabs. */
export function webLocks(): LockManager | undefined {
  return globalThis.navigator?.locks;
}

/** Whether this is a page or one of its workers, where one person is the only user. */
export function inBrowser(): boolean {
  return 'isSecureContext' in globalThis && 'indexedDB' in globalThis && 'location' in globalThis;
}
