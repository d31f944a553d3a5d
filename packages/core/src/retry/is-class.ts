/** A class's `prototype` is read-only. One compiled down to a function is known by the methods on it. */
export function isClass(fn: object): boolean {
  const prototype = Object.getOwnPropertyDescriptor(fn, 'prototype');
  return !!prototype && (!prototype.writable || Object.getOwnPropertyNames(prototype.value ?? {}).length > 1);
}
