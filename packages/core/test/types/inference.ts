// Never run: types.test.ts compiles it, once for each kind of decorator.
import {
  createValve,
  criticalFirst,
  Fallback,
  logTo,
  Retryable,
  recover,
  retry,
  retryable,
  retrySettled,
  type Step,
  ValveGuard,
  withCallbacks,
  withSteps,
} from '@valve-fetch/core';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** A function that declares no `this` would otherwise pass for one that does. */
type SameThis<A, B> = Same<ThisParameterType<A>, ThisParameterType<B>>;
/** `typeOf(x).is<T>(true)` compiles only when the type of `x` is exactly `T`. */
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(same: Same<Actual, Expected> & SameThis<Actual, Expected>): void;
};

interface Db {
  url: string;
}
type Find = (this: Db, id: number, deep?: boolean) => Promise<string>;
declare const find: Find;
declare const findNow: (this: Db, id: number, deep?: boolean) => string;
declare const db: Db;
declare const thenable: PromiseLike<Date>;
const valve = createValve({ name: 'db' });

// @ts-expect-error The check itself can fail.
typeOf(find).is<(id: number, deep?: boolean) => Promise<string>>(true);

typeOf(retry(async () => 1)).is<Promise<number>>(true);
typeOf(retry(() => thenable)).is<Promise<Date>>(true);
typeOf(retry(({ attempt, bail }) => (attempt > 1 ? bail(new Error()) : attempt))).is<Promise<number>>(true);
retry(async () => new Date(), { until: (result) => typeOf(result).is<Date>(true) });
retry(({ context }) => typeOf(context).is<{ host: string }>(true), {
  context: { host: 'a' },
  onFailedAttempt: ({ context }) => typeOf(context).is<{ host: string }>(true),
  shouldRetry: recover([{ handle: ({ context }) => typeOf(context).is<{ host: string }>(true) }]),
});
// @ts-expect-error No such option.
retry(() => 1, { retires: 1 });

const settled = await retrySettled(async () => 1);
if (settled.ok) typeOf(settled.value).is<number>(true);
else typeOf(settled.error).is<unknown>(true);

typeOf(retryable(find)).is<Find>(true);
typeOf(retryable(findNow, { until: (result) => typeOf(result).is<string>(true) })).is<Find>(true);
typeOf(ValveGuard('db')(find)).is<Find>(true);
typeOf(ValveGuard(valve)(findNow)).is<Find>(true);
typeOf(Retryable()(find)).is<Find>(true);
typeOf(Fallback((error: Error, id: number) => `${error}${id}`)(find)).is<Find>(true);
typeOf(retryable(async <Item>(item: Item) => item)(new Date())).is<Promise<Date>>(true);
typeOf(ValveGuard()(async (id: number) => id)(1)).is<Promise<number>>(true);

const passOn = <Result>(next: () => Promise<Result>): Promise<Result> => next();
const orEmpty: Step<unknown[], string> = (next) => next().catch(() => '');
typeOf(withSteps(find, [passOn, orEmpty, (next) => retry(next), (next) => valve.run(next)])).is<Find>(true);
withSteps(find, [
  (next, id) => {
    typeOf(id).is<number>(true);
    return next();
  },
]);
// @ts-expect-error A step cannot change the result's type.
withSteps(find, [() => 1]);

const added = valve.add(find).with({ priority: 1 });
const watched = withCallbacks(valve, findNow, { onSuccess: (result) => typeOf(result).is<string>(true) }).with({
  onSuccess: (result) => typeOf(result).is<string>(true),
});
declare function signatureOf<This, Args extends unknown[], Result>(
  fn: (this: This, ...args: Args) => Result,
): (this: This, ...args: Args) => Result;
typeOf(signatureOf(added)).is<Find>(true);
typeOf(signatureOf(watched)).is<Find>(true);
// @ts-expect-error It needs its `this`.
added(1);
// @ts-expect-error The id is a number.
watched.call(db, '1');

typeOf(valve.run(() => thenable)).is<Promise<Date>>(true);
typeOf(criticalFirst().run(() => thenable)).is<Promise<Date>>(true);
valve.on(logTo(console));

class Spare {
  find(): string {
    return '';
  }
}

@ValveGuard()
@Retryable({ retries: 1 })
@Fallback(Spare)
class Users {
  constructor(readonly db: Db) {}

  @Fallback('cached')
  @Retryable({ until: (name: string) => name !== '' })
  @ValveGuard('db', { priority: 1 })
  async find(id: number): Promise<string> {
    return `${this.db.url}${id}`;
  }

  @ValveGuard('db')
  async echo<Item>(item: Item): Promise<Item> {
    return item;
  }

  @Fallback((error, id) => `${error}${id}`)
  static async count(): Promise<number> {
    return 0;
  }

  // @ts-expect-error A guarded method returns a promise, so it must be declared as one that does.
  @ValveGuard('db')
  now(): number {
    return 0;
  }
}

typeOf(new Users(db).find).is<(id: number) => Promise<string>>(true);
typeOf(new Users(db).echo(db)).is<Promise<Db>>(true);
typeOf(Users.count()).is<Promise<number>>(true);
typeOf(ValveGuard()(Users)).is<typeof Users>(true);
