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
