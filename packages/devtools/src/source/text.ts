const MOST_CHARACTERS = 300;

/** Any value as short text. Objects are never opened: they may be circular, or hold a password. */
export function toText(value: unknown): string {
  if (typeof value === 'function') return 'function';
  const text = value && typeof value === 'object' ? 'object' : String(value);
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
}

/** Keeps what JSON can hold as it is, and makes text of the rest. */
export function toPlain(value: unknown): string | number | boolean {
  return typeof value === 'number' || typeof value === 'boolean' ? value : toText(value);
}
