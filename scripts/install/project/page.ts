import { createValveFetch } from '@valve-fetch/core';
import { mountDevtools } from '@valve-fetch/devtools';
import { cache } from '@valve-fetch/layers';

mountDevtools({ open: true });

const api = createValveFetch({ name: 'shop', use: [cache()] });
const response = await api('/api/flaky', { layers: { cache: { ttlS: 60 } } });
document.querySelector('output')!.textContent = await response.text();
