import { defineConfig, type UserConfig } from 'tsdown';
import { carrying } from '../../scripts/build/library.ts';
import { viewerScript } from './src/server/viewer-script.ts';

/** The published server carries the viewer's script as text, and so needs no bundler. */
const inlineViewer = {
  name: 'inline-viewer',
  load: async (id: string) =>
    id.endsWith('viewer-script.ts')
      ? `export async function viewerScript(): Promise<string> { return ${JSON.stringify(await viewerScript())}; }`
      : null,
};

const modules: UserConfig = {
  entry: { index: 'src/index.ts', noop: 'src/noop.ts', server: 'src/server/index.ts' },
  fixedExtension: true,
  target: 'es2022',
  dts: true,
  plugins: [inlineViewer],
};

export default defineConfig([
  { ...modules, format: 'esm' },
  { ...modules, format: 'cjs', ...carrying({ preact: 'LICENSE' }) },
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
