import type { Section } from './section.ts';

const { default: section } = (await import(`./sections/${process.argv[2]}.ts`)) as { default: Section };
const report = await section((message) => console.log(`  ${message}`));
process.send!(report, () => process.exit());
