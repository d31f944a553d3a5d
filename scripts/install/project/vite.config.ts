import type { Connect, UserConfig } from 'vite';

let requests = 0;

function addApi({ middlewares }: { middlewares: Connect.Server }): void {
  middlewares.use('/api/flaky', (_, response) => {
    requests++;
    response.writeHead(requests % 2 ? 503 : 200).end(requests % 2 ? 'Busy' : 'Answered on the second try');
  });
}

export default {
  plugins: [{ name: 'flaky-api', configureServer: addApi, configurePreviewServer: addApi }],
} satisfies UserConfig;
