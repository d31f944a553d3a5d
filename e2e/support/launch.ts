import { test as base } from './overlay.ts';
import { type Program, startProgram } from './program.ts';

/** The overlay's `test`, with a `launch` fixture that runs `served.ts` with these options until the test ends. */
export const test = base.extend<{ launch(options?: object): Promise<Program> }>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async launch({}, use) {
    const programs: Program[] = [];
    await use(async (options = {}) => {
      programs.push(await startProgram(['--import', 'tsx', 'e2e/support/served.ts', JSON.stringify(options)]));
      return programs.at(-1);
    });
    await Promise.all(programs.map((program) => program.stop()));
  },
});
