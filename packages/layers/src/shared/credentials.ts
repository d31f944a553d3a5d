const SECRET_HEADER = /auth(?!or\b)|cookie|token|secret|session|signature|passw|credential|[cx]srf|jwt|key$/;
const SECRET_PARAMETER =
  /^(?:.*[-_])?(?:(?:access|api|auth|id|refresh|session)?token|(?:api|client)?secret|apikey|password|sig|signature)$|^(?:api[-_])?key$/i;

/** Whether a header, named in lower case, looks as if it says who the caller is. */
export function isSecretHeader(name: string): boolean {
  return !/idempoten/.test(name) && SECRET_HEADER.test(name);
}

type Pairs = [name: string, value: string][];

export function splitSecrets(headers: Headers, alsoSecret: readonly string[] = []): { open: Pairs; secret: Pairs } {
  const isSecret = (name: string): boolean =>
    isSecretHeader(name) || alsoSecret.some((secret) => secret.toLowerCase() === name);
  const pairs = [...headers];
  return { open: pairs.filter(([name]) => !isSecret(name)), secret: pairs.filter(([name]) => isSecret(name)) };
}

/** The names of the query parameters that look like credentials. */
export function secretParameters(url: URL): string[] {
  return [...url.searchParams.keys()].filter((name) => SECRET_PARAMETER.test(name));
}
