const WAITS_MS = [300, 600];

/** The loop that people write by hand: two more tries after a 429, a 5xx or a network error, whatever the server says. */
export async function retryLoop(url: string, init: RequestInit): Promise<Response> {
  for (const waitMs of WAITS_MS) {
    const response = await fetch(url, init).catch(() => init.signal?.throwIfAborted());
    if (response && response.status !== 429 && response.status < 500) return response;
    await response?.text();
    await new Promise((resolve) => setTimeout(resolve, waitMs));
  }
  return fetch(url, init);
}
