import { defineConfig } from 'tsdown';
import { viewerScript } from './src/server/viewer-script.ts';

/** The published server carries the viewer's script as text, and so needs no bundler. */
const inlineViewer = {
  name: 'inline-viewer',
  load: async (id: string) =>
    id.endsWith('viewer-script.ts')
      ? `export async function viewerScript(): Promise<string> { return ${JSON.stringify(await viewerScript())}; }`
      : null,
};

export default defineConfig([
  {
    entry: { index: 'src/index.ts', noop: 'src/noop.ts', server: 'src/server/index.ts' },
    format: ['esm', 'cjs'],
    fixedExtension: true,
    target: 'es2022',
    dts: true,
    plugins: [inlineViewer],
  },
  {
    entry: 'src/script.ts',
    format: 'iife',
    globalName: 'ValveDevtools',
    platform: 'browser',
    target: 'es2022',
    minify: true,
    dts: false,
    deps: { alwaysBundle: [/./], onlyBundle: false },
    outputOptions: { entryFileNames: 'valve-devtools.js' },
  },
]);
