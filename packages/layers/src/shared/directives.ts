/** By name in lower case. One with no value has an empty one. */
export type Directives = ReadonlyMap<string, string>;

const DIRECTIVE = /([^\s,=]+)(?:\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^\s,]*)))?/g;

/** Reads a `Cache-Control` or a `Pragma`. Of two directives with one name, the first counts. */
export function directivesOf(header: string | null | undefined): Directives {
  const found = [...(header ?? '').matchAll(DIRECTIVE)].reverse();
  return new Map(found.map(([, name, quoted, bare]) => [name!.toLowerCase(), quoted ?? bare ?? '']));
}

/** The names in a `Vary` or a `Connection`, in lower case. */
export function namesIn(header: string | null | undefined): string[] {
  return header?.toLowerCase().match(/[^\s,]+/g) ?? [];
}

/** Whether an answer depends on who asked, by a credential that was added after this layer saw the request. */
export function variesUnseen(vary: string | null | undefined, sent: Headers): boolean {
  return namesIn(vary).some((name) => name === '*' || (/^(cookie|authorization)$/.test(name) && !sent.has(name)));
}
