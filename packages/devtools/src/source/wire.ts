/** JSON has no Infinity, which is the usual value of a limit. No other object on the wire has this key. */
const INFINITY = { infinite: true };

export function encode(message: unknown): string {
  return JSON.stringify(message, (_key, value) => (value === Infinity ? INFINITY : value));
}

export function decode(text: string): unknown {
  return JSON.parse(text, (_key, value) => (value?.infinite === true ? Infinity : value));
}
