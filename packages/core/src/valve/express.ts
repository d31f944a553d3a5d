import type { Call } from './call.ts';
import type { Engine } from './engine.ts';
import { recordSuccess } from './feedback.ts';
import { append, unlink } from './mechanisms/list.ts';
import type { CallSettings } from './options.ts';

/** A first attempt that began in the express lane. */
export interface HeadStart extends Pick<Call, 'startedAtS' | 'load' | 'order' | 'epoch' | 'successesBefore'> {
  answer: Promise<unknown> | undefined;
}

/** One kind of work. It is made once, and each call passes it two values, so that a call allocates next to nothing. */
export interface Errand<A, B> {
  perform(a: A, b: B): unknown;
  /** Whether a result is a success with nothing more to it. */
  isPlain(result: unknown, a: A, nowS: number): boolean;
  toCall(a: A, b: B): Call;
}

let captured: ((result: unknown) => void) | undefined;

/** One executor for every promise, which saves a closure for each. */
function capture(resolve: (result: unknown) => void): void {
  captured = resolve;
}

/**
 * Most calls meet no signal, limit, listener or failure. Those run here, at a fraction of the cost. The moment
 * anything else happens, a full `Call` takes the attempt over.
 */
export function express<A, B>(
  engine: Engine,
  settings: CallSettings,
  errand: Errand<A, B>,
  a: A,
  b: B,
): Promise<unknown> {
  const { gate, totals } = engine;
  const special = settings.isFailure || settings.failureByTimeoutS < Infinity || settings.deadlineS < Infinity;
  if (special || engine.interceptors.size || engine.observed()) return errand.toCall(a, b).run(undefined);
  const startedAtS = engine.now();
  if (!gate.takeFreeSlot(startedAtS)) return errand.toCall(a, b).run(undefined);

  totals.calls++;
  const order = ++totals.attempts;
  const successesBefore = totals.successes;
  const load = gate.inFlight;
  const { epoch } = engine.circuit;
  const outcome = new Promise(capture);
  const resolve = captured!;
  captured = undefined;

  let answer: Promise<unknown> | undefined;
  const promote = (): void => {
    if (unlink(link))
      resolve(errand.toCall(a, b).takeOver({ startedAtS, load, order, epoch, successesBefore, answer }));
  };
  const link = append(engine.expressCalls, promote);
  try {
    answer = Promise.resolve(errand.perform(a, b));
  } catch (error) {
    answer = Promise.reject(error);
  }
  answer.then((result) => {
    const nowS = engine.now();
    if (!(epoch === engine.circuit.epoch && engine.isCalm() && errand.isPlain(result, a, nowS))) return promote();
    if (!unlink(link)) return;
    recordSuccess(engine, nowS, nowS - startedAtS);
    engine.gate.freeSlot();
    resolve(result);
  }, promote);
  return outcome;
}
