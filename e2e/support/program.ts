import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export interface Program {
  /** The first address that it printed. */
  url: string;
  child: ChildProcess;
  stop(): Promise<void>;
}

/** Runs Node from the repository's root, and waits until it prints an address. */
export async function startProgram(args: string[], env: Record<string, string> = {}): Promise<Program> {
  const child = spawn(process.execPath, args, {
    cwd: fileURLToPath(new URL('../..', import.meta.url)),
    env: { ...process.env, ...env },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exited = once(child, 'close');
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout!.on('data', (chunk) => {
      const [address] = /http:\S+/.exec(`${chunk}`) ?? [];
      if (address) resolve(address);
    });
    exited.then(
      ([code]) => reject(new Error(`${args.join(' ')} ended with ${code} before it printed an address`)),
      reject,
    );
  });
  return {
    url,
    child,
    async stop() {
      child.kill();
      await exited;
    },
  };
}
