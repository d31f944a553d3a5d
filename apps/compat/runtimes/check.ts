// The little of a test framework that runs unchanged in every runtime.

export type Checks<Context> = Record<string, (context: Context) => Promise<void>>;

export interface Result {
  name: string;
  error?: string;
}

const PATIENCE_MS = 20_000;

export const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

export const times = <Value>(count: number, make: (index: number) => Promise<Value>): Promise<Value[]> =>
  Promise.all(Array.from({ length: count }, (_, index) => make(index)));

export function same(actual: unknown, expected: unknown): void {
  const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (got !== wanted) throw new Error(`expected ${wanted}, got ${got}`);
}

export function atLeast(actual: number, least: number): void {
  if (!(actual >= least)) throw new Error(`expected at least ${least}, got ${actual}`);
}

export async function rejection(promise: Promise<unknown>): Promise<Error> {
  const [outcome] = await Promise.allSettled([promise]);
  if (outcome.status === 'fulfilled') throw new Error('expected a rejection');
  return outcome.reason;
}

export async function until(condition: () => Promise<unknown>): Promise<void> {
  for (const endMs = Date.now() + PATIENCE_MS / 2; !(await condition()); await sleep(20)) {
    if (Date.now() > endMs) throw new Error(`never true: ${condition}`);
  }
}

export async function runChecks<Context>(checks: Checks<Context>, context: Context): Promise<Result[]> {
  const results: Result[] = [];
  for (const [name, check] of Object.entries(checks)) {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const overdue = new Promise((_, reject) => (timer = setTimeout(() => reject(new Error('hung')), PATIENCE_MS)));
    await Promise.race([check(context), overdue]).then(
      () => results.push({ name }),
      (error) => results.push({ name, error: `${error}` }),
    );
    clearTimeout(timer);
  }
  return results;
}
