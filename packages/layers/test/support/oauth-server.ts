import Provider from 'oidc-provider';
import { createServer } from 'node:http';
import { onTestFinished, vi } from 'vitest';
import { listen } from '../../../../support/listen.ts';
import { startServer } from './helpers.ts';

export const SECRET = 's3cret~with+odd/chars=';

/** A real OAuth server on loopback, with an API that accepts only the live tokens that it has issued. */
export async function startOAuth({ tokenPath = '/token', scope = 'read', method = 'client_secret_post' } = {}) {
  // It warns that its storage and keys are for development.
  const muted = ['warn', 'info'].map((level) => vi.spyOn(console, level).mockImplementation(() => {}));
  const server = createServer();
  const issuer = await listen(server);
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: 'app',
        client_secret: SECRET,
        grant_types: ['client_credentials'],
        redirect_uris: [],
        response_types: [],
        token_endpoint_auth_method: method,
      },
    ],
    features: { clientCredentials: { enabled: true }, devInteractions: { enabled: false } },
    routes: { token: tokenPath },
    scopes: [scope],
    ttl: { ClientCredentials: 600 },
  });
  server.on('request', provider.callback());
  onTestFinished(() => {
    for (const spy of muted) spy.mockRestore();
    server.close().closeAllConnections();
  });

  const issued = [];
  provider.on('client_credentials.saved', (token) => issued.push(token));
  const api = await startServer(async ({ headers }) => {
    const token = await provider.ClientCredentials.find(headers.authorization?.replace('Bearer ', ''));
    return token ? { body: JSON.stringify({ scope: token.scope }) } : 401;
  });
  return { issuer, tokenUrl: issuer + tokenPath, issued, api };
}
