import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build, type BuildOptions } from 'esbuild';

/** Bundles a snippet as an app would, with the workspace's packages taken from source. */
export async function bundle(contents: string, options: BuildOptions = {}): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
    tsconfig: fileURLToPath(new URL('../../../tsconfig.json', import.meta.url)),
    bundle: true,
    minify: true,
    format: 'esm',
    ...options,
    write: false,
  });
  return outputFiles[0]!.text;
}

export function gzippedBytes(code: string): number {
  return gzipSync(code, { level: 9 }).length;
}
