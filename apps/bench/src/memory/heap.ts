import { setTimeout as sleep } from 'node:timers/promises';

/** Megabytes in use once garbage is collected and finalizers have run. */
export async function heapMb(): Promise<number> {
  for (let round = 0; round < 4; round++) {
    await sleep(100);
    gc!();
  }
  return process.memoryUsage().heapUsed / 1e6;
}
