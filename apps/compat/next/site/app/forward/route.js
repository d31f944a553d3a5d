import { valveFetch } from '../../valve-fetch.js';

/** Posts to the URL in the body, and answers with the number of attempts that failed. */
export async function POST(request) {
  let failures = 0;
  const valve = { maxRetryCount: 2, isFailure: () => void failures++ };
  await valveFetch(await request.text(), { method: 'POST', body: 'tea', valve }).catch(() => {});
  return new Response(`${failures}`);
}
