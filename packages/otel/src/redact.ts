/** What stands between `//` and the host. A password that was not escaped may hold a `/`, `?`, `#` or `@`. */
const CREDENTIALS = /\/\/(?:[^\s/:[]*:(?!\d+[/?#])\S*|[^\s/?#]*)@/g;

/** `user:password@` at the start of a word, where a URL has no scheme. */
const BARE_CREDENTIALS = /(?<!\S)[^\s/:]*:[^\s/]*@/g;

/** From a `?` or `#` that follows a path, or a `?name=`, to the end of the text, since a value may hold a space. */
const QUERY = /[?#](?<=\/[^\s/?#]*.).*|\?[^\s?=]+=.*/s;

/** A label as its user wrote it, less the credentials, the query and the fragment of any URL in it. */
export function redact(label: string): string {
  return label.replace(CREDENTIALS, '//').replace(BARE_CREDENTIALS, '').replace(QUERY, '');
}
