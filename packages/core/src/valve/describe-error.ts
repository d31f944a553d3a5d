/** Names an error without its message, which may quote a URL, a query or a token. */
export function describeError(thrown: unknown): string {
  const error = thrown as { name?: unknown; code?: unknown; cause?: { code?: unknown } } | null | undefined;
  const words = [error?.name, error?.cause?.code ?? error?.code];
  return words.filter((word) => typeof word === 'string' && /^\w{1,40}$/.test(word)).join(' ') || 'error';
}
