// Fixtures are JSON, so that they can be read. Bytes, which JSON lacks, are `{ "base64": … }`.
import { readFileSync, writeFileSync } from 'node:fs';

const fileOf = (name: string): URL => new URL(`fixtures/${name}.json`, import.meta.url);

export function writeFixture(name: string, value: unknown): void {
  const encode = (_key: string, item: unknown): unknown =>
    item instanceof Uint8Array ? { base64: Buffer.from(item).toString('base64') } : item;
  writeFileSync(fileOf(name), `${JSON.stringify(value, encode, 2)}\n`);
}

export function readFixture(name: string): unknown {
  return JSON.parse(readFileSync(fileOf(name), 'utf8'), (_key, item) =>
    item?.base64 === undefined ? item : new Uint8Array(Buffer.from(item.base64, 'base64')),
  );
}
