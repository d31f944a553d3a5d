import { type ClientName, clients } from '../clients.ts';
import { heapMb } from './heap.ts';

/** How much the heap has grown after each number of calls in `marks`. The fetch is a stub: no request leaves the process. */
export async function growthMb(name: ClientName, marks: number[], manyOrigins: boolean): Promise<number[]> {
  const response = new Response(null);
  const get = clients[name](async () => response, {});
  await get('https://api.example.com/');
  const before = await heapMb();
  const growth: number[] = [];
  let calls = 0;
  for (const mark of marks) {
    for (; calls < mark; calls++) {
      await get(manyOrigins ? `https://host-${calls}.example.com/` : `https://api.example.com/${calls}`);
      // Some clients tidy up in timers and finalizers.
      if (calls % 1000 === 0) await new Promise(setImmediate);
    }
    growth.push((await heapMb()) - before);
  }
  await get('https://api.example.com/');
  return growth;
}
