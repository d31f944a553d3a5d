import { QueryClient } from '@tanstack/query-core';
import { valveFetch } from '@valve-fetch/core';

declare const baseUrl: string;

export const queryClient = new QueryClient({ defaultOptions: { queries: { retry: false } } });

async function request(path: string, init: RequestInit): Promise<unknown> {
  const response = await valveFetch(baseUrl + path, init);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response.json();
}

export const orders = {
  queryKey: ['orders'],
  queryFn: ({ signal }: { signal: AbortSignal }) => request('/orders', { signal }),
};
export const placeOrder = { mutationFn: (body: string) => request('/orders', { method: 'POST', body }) };
