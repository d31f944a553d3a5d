export type Rule = readonly [expected: string, test: (value: unknown) => unknown];

/** A rule for every option, so that a new option cannot go unchecked. */
export type Rules<Options> = Record<keyof Options, Rule>;

export const AMOUNT: Rule = ['a number, 0 or more', (value) => typeof value === 'number' && value >= 0];
export const POSITIVE: Rule = ['a number above 0', (value) => typeof value === 'number' && value > 0];
export const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
export const FUNCTION: Rule = ['a function', (value) => typeof value === 'function'];
export const TEXT: Rule = ['a string that is not empty', (value) => value && typeof value === 'string'];
export const OBJECT: Rule = ['an object', (value) => value && typeof value === 'object'];
export const TEXTS: Rule = ['a list of strings', (value) => Array.isArray(value) && value.every(TEXT[1])];

export function withMethods(...names: string[]): Rule {
  const test = (value: unknown): boolean => names.every((name) => typeof Object(value)[name] === 'function');
  return [`an object with the methods ${names.join(', ')}`, test];
}

/** Throws on an option that is unknown, bad or missing. No message holds a value, which may be a secret. */
export function checkOptions<Options extends object>(
  owner: string,
  options: Options,
  rules: Rules<Options>,
  required: readonly (keyof Options)[] = [],
): void {
  if (!OBJECT[1](options)) throw new TypeError(`valve-fetch: ${owner} needs an object of options`);
  for (const name of new Set([...Object.keys(options), ...required] as (keyof Options & string)[])) {
    if (!Object.hasOwn(rules, name)) {
      throw new TypeError(`valve-fetch: ${owner} has no option "${name}"; it has ${Object.keys(rules).join(', ')}`);
    }
    const [expected, test] = rules[name];
    const value = options[name];
    if ((value !== undefined || required.includes(name)) && !test(value)) {
      throw new TypeError(`valve-fetch: option "${name}" of ${owner} must be ${expected}`);
    }
  }
}

/** Takes `https://api.example.com` and nothing longer: a path would suggest a limit that does not exist. */
export function checkOrigin(owner: string, text: string): string {
  try {
    const { origin, href } = new URL(text);
    if (href === `${origin}/` && !origin.includes('*')) return origin;
  } catch {}
  throw new TypeError(`valve-fetch: ${owner} needs origins like "https://api.example.com", with no path or wildcard`);
}
