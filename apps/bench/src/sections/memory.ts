import type { ClientName } from '../clients.ts';
import type * as Probe from '../memory/probe.ts';
import type { Section } from '../section.ts';
import { startWorker } from '../worker.ts';

const NAMES: ClientName[] = ['valveFetch', 'ky', 'ofetch', 'ffetch', 'cockatiel', 'opossum + p-retry'];

async function growthMb(name: ClientName, marks: number[], manyOrigins: boolean): Promise<number[]> {
  const probe = await startWorker<typeof Probe>(new URL('../memory/probe.ts', import.meta.url));
  return probe.growthMb(name, marks, manyOrigins).finally(probe.stop);
}

const section: Section = async (progress) => {
  const rows: number[][] = [];
  for (const name of NAMES) {
    progress(name);
    rows.push([...(await growthMb(name, [100_000, 1_000_000], false)), ...(await growthMb(name, [100_000], true))]);
  }
  const [early, late, origins] = rows[0] as [number, number, number];
  return {
    title: 'Memory',
    method:
      'Growth of the heap after garbage collection, in MB, over a stub fetch. Only valveFetch keeps state for each origin.',
    tables: [
      [
        ['Client', '100,000 calls', '1,000,000 calls', '100,000 origins'],
        ...rows.map((row, at) => [NAMES[at]!, ...row.map((mb) => mb.toFixed(1))]),
      ],
    ],
    targets: [
      {
        goal: 'The heap is flat (within 1 MB) from 100,000 calls to a million',
        measured: `${(late - early).toFixed(2)} MB`,
        met: late - early < 1,
      },
      { goal: 'Under 20 MB after 100,000 origins', measured: `${origins.toFixed(1)} MB`, met: origins < 20 },
    ],
  };
};

export default section;
