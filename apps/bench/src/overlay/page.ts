// Runs in the browser: steady traffic over many valves, with the overlay on top.
import { createValveFetch } from '@valve-fetch/core';

export { mountDevtools } from '@valve-fetch/devtools';

export let calls = 0;

/** One origin in twenty is down and one in ten is flaky, so that there are retries, refusals and circuit changes. */
function stubFetch(url: string): Promise<Response> {
  const host = Number(/\d+/.exec(url)![0]);
  const failed = host % 20 === 7 || (host % 10 === 0 && Math.random() < 0.3);
  return new Promise((resolve) =>
    setTimeout(() => resolve(new Response(null, { status: failed ? 503 : 200 })), 10 + 90 * Math.random()),
  );
}

export function startTraffic(valves: number, perSecond: number): void {
  const api = createValveFetch({ fetch: stubFetch });
  const startedAt = performance.now();
  // In small batches, so that catching up after a stall is not itself a long task.
  const batch = perSecond / 50;
  setInterval(() => {
    const due = Math.min(calls + batch, (perSecond * (performance.now() - startedAt)) / 1000);
    while (calls < due) api(`https://host${calls % valves}.test/items/${calls++}`).catch(() => {});
  }, 5);
}

const shadow = (): ShadowRoot => document.querySelector('valve-devtools')!.shadowRoot!;

/** Clicks from inside the page, so that no script of Playwright's is measured. */
export function click(selector: string): void {
  shadow().querySelector<HTMLElement>(selector)!.click();
}

export function filter(text: string): void {
  const input = shadow().querySelector<HTMLInputElement>('.filter')!;
  input.value = text;
  input.dispatchEvent(new Event('input'));
}

export function elements(): number {
  return shadow().querySelectorAll('*').length;
}
