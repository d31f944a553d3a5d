import type { Applicant, Obstacle, Wait } from '../admission.ts';
import { Remedy } from './remedy.ts';
import type { Restraint } from './restraint.ts';

/** The lane in which a call waits for these restraints, and how that lane ranks among the others. */
export function laneBehind(restraints: readonly Restraint[], applicant: Applicant): Omit<Obstacle, keyof Wait> {
  const { attempts } = applicant;
  const { who } = applicant.scope();
  const remedies = restraints.filter((each) => each instanceof Remedy);
  const temper = remedies.flatMap(({ outage }) =>
    outage ? [applicant.chosenPatienceS(), outage.isPoorProbe(applicant)] : [],
  );
  // Users who have had no turns share a lane, which keeps the lanes few.
  const isBusy = remedies.some(({ turns }) => turns.setsApart(applicant));
  const revision = (): number => restraints.reduce((sum, restraint) => sum + restraint.revision, 0);
  const revisionThen = revision();
  return {
    lane: `${restraints.map(({ id }) => id)} ${temper} ${Math.min(attempts, 2)} ${isBusy && who}`,
    turnsTaken: () => (isBusy ? Math.max(...remedies.map(({ turns }) => turns.against(who))) : 0),
    goesFirst: () => remedies.some((each) => each.wants(attempts)),
    isStale: () => revision() !== revisionThen,
  };
}
