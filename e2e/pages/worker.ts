// A Web Worker or a Service Worker. It fetches each path that it is sent, and answers with the status.
import { createValveFetch } from '@valve-fetch/core';
import { connectDevtools } from '@valve-fetch/devtools';

connectDevtools();
const api = createValveFetch({ name: 'api', key: () => 'site', maxRetryCount: 0 });

addEventListener('message', async ({ data, ports }) => {
  ports[0].postMessage(
    await api(data).then(
      ({ status }) => status,
      ({ name }) => name,
    ),
  );
});
