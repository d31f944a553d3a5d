import { readdirSync, readFileSync } from 'node:fs';

/** One entry point, as the release's API report describes it. */
export interface ReleasedEntry {
  /** Such as `@valve-fetch/devtools/server`. */
  name: string;
  values: string[];
  types: string[];
  declarations: string;
}

function entryOf(section: string): ReleasedEntry {
  const namesUnder = (heading: string): string[] =>
    new RegExp(`^### ${heading}\\s+(.*)`, 'm').exec(section)?.[1]!.match(/\w+/g) ?? [];
  return {
    name: section.split('`')[1]!,
    values: namesUnder('Values'),
    types: namesUnder('Types'),
    declarations: Array.from(section.matchAll(/^```ts([^]*?)^```/gm), ([, code]) => code).join(''),
  };
}

const folder = new URL('api/', import.meta.url);

export const RELEASED_ENTRIES: ReleasedEntry[] = readdirSync(folder).flatMap((file) =>
  readFileSync(new URL(file, folder), 'utf8').split(/^## /m).slice(1).map(entryOf),
);
