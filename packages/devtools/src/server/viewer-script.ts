import { fileURLToPath } from 'node:url';

/** The viewer's script, bundled from source. The build replaces this module with the finished text. */
export async function viewerScript(): Promise<string> {
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('../viewer.tsx', import.meta.url))],
    bundle: true,
    minify: true,
    target: 'es2022',
    write: false,
  });
  return outputFiles[0]!.text;
}
