import * as oauth from 'oauth4webapi';
import { checkOptions, OBJECT, type Rules, TEXT } from '../shared/check-options.ts';
import { discard } from '../shared/responses.ts';
import type { GetToken } from './token.ts';

/** The options of `clientCredentials()`. */
export interface ClientCredentialsOptions {
  /** The token endpoint. It must be HTTPS, unless it is on this machine. Required. */
  tokenUrl: string;
  /** The id under which the app is registered. Required. */
  clientId: string;
  /** The app's secret. Required. */
  clientSecret: string;
  /** Scopes, separated by spaces. @default none */
  scope?: string | undefined;
  /** Where the secret goes: in the form that is posted, or in a Basic header. @default 'post' */
  clientAuth?: 'post' | 'basic' | undefined;
  /**
   * Further fields of the form.
   * @default none
   * @example { audience: 'https://api.example.com' }
   */
  parameters?: Record<string, string> | undefined;
}

const RULES: Rules<ClientCredentialsOptions> = {
  tokenUrl: [
    'an https URL, or an http one on localhost',
    (value) => /^(https:\/\/[^\s/]|http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?\/)/.test(value as string),
  ],
  clientId: TEXT,
  clientSecret: TEXT,
  scope: TEXT,
  clientAuth: ['"post" or "basic"', (value) => value === 'post' || value === 'basic'],
  parameters: OBJECT,
};

/**
 * A `getToken` for the OAuth 2 client credentials grant. It holds a secret, so it belongs on a server.
 * @example auth({ origins, getToken: clientCredentials({ tokenUrl, clientId, clientSecret }) })
 */
export function clientCredentials(options: ClientCredentialsOptions): GetToken {
  checkOptions('clientCredentials()', options, RULES, ['tokenUrl', 'clientId', 'clientSecret']);
  const { tokenUrl, clientId, clientSecret, scope, clientAuth, parameters } = options;
  const server = { issuer: new URL(tokenUrl).origin, token_endpoint: tokenUrl };
  const client = { client_id: clientId };
  const authentication = (clientAuth === 'basic' ? oauth.ClientSecretBasic : oauth.ClientSecretPost)(clientSecret);
  const form = { ...parameters, ...(scope && { scope }) };
  // Further parameters may choose a user or a tenant, and may be secret. Then only the token itself can tell.
  const userId = parameters ? undefined : `${clientId} at ${tokenUrl}`;

  return async ({ fetch, signal }) => {
    const response = await oauth.clientCredentialsGrantRequest(server, client, authentication, form, {
      signal,
      [oauth.allowInsecureRequests]: tokenUrl.startsWith('http:'),
      // Asking twice for a token does no harm, so a valve may retry this POST.
      [oauth.customFetch]: (url, init) => fetch(url, { ...init, valve: { retryMethods: ['POST'] } }),
    });
    try {
      const result = await oauth.processClientCredentialsResponse(server, client, await withoutIdToken(response));
      return { token: result.access_token, expiresInS: result.expires_in, userId };
    } catch (error) {
      discard(response);
      // The library's error may hold the whole answer, token included, so it is not passed on as a cause.
      throw new Error(`valve-fetch: the token endpoint answered ${response.status}: ${explain(error, clientSecret)}`);
    }
  };
}

/** This grant has no use for an ID token, and the library would check one against an issuer that we do not know. */
async function withoutIdToken(response: Response): Promise<Response> {
  if (response.status !== 200) return response;
  const text = await response.text();
  try {
    return Response.json({ ...JSON.parse(text), id_token: undefined });
  } catch {
    return new Response(text, response);
  }
}

function explain(error: unknown, secret: string): string {
  const refusal =
    error instanceof oauth.WWWAuthenticateChallengeError
      ? error.cause[0]?.parameters
      : error instanceof oauth.ResponseBodyError && error;
  const text = refusal && [refusal.error, refusal.error_description].filter(Boolean).join(': ');
  return (text || (error as Error).message).replaceAll(secret, '…');
}
