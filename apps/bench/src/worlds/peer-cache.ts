import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { PeerResults } from './contest.ts';

/** Named after all that the peers' results depend on: this folder, and the version of ky. */
function cacheFile(): string {
  const sources = [...readdirSync(new URL('.', import.meta.url)), '../../node_modules/ky/package.json'];
  const hash = createHash('sha256');
  for (const source of sources) hash.update(readFileSync(new URL(source, import.meta.url)));
  return join(tmpdir(), `valve-worlds-${hash.digest('hex').slice(0, 16)}.json`);
}

/** The peers' results from earlier runs, by seed. */
export function readPeerCache(): Record<number, PeerResults> {
  const file = cacheFile();
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
}

/** Written whole and then renamed, since runs may overlap. */
export function addToPeerCache(results: Record<number, PeerResults>): void {
  const file = cacheFile();
  writeFileSync(`${file}.${process.pid}`, JSON.stringify({ ...readPeerCache(), ...results }));
  renameSync(`${file}.${process.pid}`, file);
}
