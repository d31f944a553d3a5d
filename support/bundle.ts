import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build, type BuildOptions } from 'esbuild';

export interface BundleOptions extends BuildOptions {
  /** The URL of the module that the snippet's imports are resolved from. @default the repository's root */
  from?: string;
}

const TSCONFIG = new URL('../tsconfig.json', import.meta.url);

/** Bundles a snippet as an app would, with the workspace's packages taken from source. */
export async function bundle(contents: string, { from, ...options }: BundleOptions = {}): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: fileURLToPath(new URL('.', from ?? TSCONFIG)) },
    tsconfig: fileURLToPath(TSCONFIG),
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
