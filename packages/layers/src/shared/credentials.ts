const SECRET_HEADER = /auth(?!or\b)|cookie|token|secret|session|signature|passw|credential|[cx]srf|jwt|key$/;
const SECRET_PARAMETER =
  /^(?:.*[-_])?(?:(?:access|api|auth|id|refresh|session)?token|(?:api|client)?secret|apikey|password|sig|signature)$|^(?:api[-_])?key$/i;

/** Whether a header, named in lower case, looks as if it says who the caller is. */
export function isSecretHeader(name: string): boolean {
  return name !== 'idempotency-key' && SECRET_HEADER.test(name);
}

export function withoutSecrets(headers: Headers, alsoSecret: readonly string[] = []): [string, string][] {
  return [...headers].filter(
    ([name]) => !isSecretHeader(name) && !alsoSecret.some((secret) => secret.toLowerCase() === name),
  );
}

/** The names of the query parameters that look like credentials. */
export function secretParameters(url: URL): string[] {
  return [...url.searchParams.keys()].filter((name) => SECRET_PARAMETER.test(name));
}

/** A random UUID. `crypto.randomUUID` is missing on pages served over plain HTTP. */
export function randomId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6]! & 0x0f) | 0x40;
  bytes[8] = (bytes[8]! & 0x3f) | 0x80;
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
