// Packs the built packages into tarballs/.
import { join } from 'node:path';
import { ROOT } from '../workspace.ts';
import { pack } from './pack.ts';

console.log((await pack(join(ROOT, 'tarballs'))).join('\n'));
