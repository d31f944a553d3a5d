import { fileURLToPath } from 'node:url';

export default {
  turbopack: { root: fileURLToPath(new URL('.', import.meta.url)) },
  // One worker renders every page, so that one valve sees all that Next throws.
  experimental: { cpus: 1 },
};
