/** A key that was never set turns into the text `undefined` or `null`, by which no server can tell a repeat. */
export function hasIdempotencyKey(headers: Headers): boolean {
  return !/^(undefined|null|)$/.test(`${headers.get('idempotency-key')}`);
}
