import { library, standalone } from '../../scripts/build/library.ts';
import { mangleInternalNames } from '../../scripts/build/mangle.ts';

// What an app's minifier cannot or may not do is done here. Variables and classes keep their names, for stack traces.
const main = library(
  {},
  {
    plugins: [mangleInternalNames('src/index.ts')],
    inputOptions: { optimization: { inlineConst: { mode: 'all', pass: 2 } } },
    minify: { compress: { target: 'es2022' }, mangle: false, codegen: { removeWhitespace: false } },
  },
);

export default [...main, ...standalone('testing')];
