import {
  CircuitBreakerException,
  createValve,
  Fallback,
  listValves,
  Retryable,
  removeValve,
  ValveGuard,
} from '@valve-fetch/core';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { compileAndRun, DECORATOR_KINDS } from '../support/compile.ts';

const valve = (name, options) => createValve({ name, eventReporter: {}, ...options });
const down = new Error('down');
const fail = () => Promise.reject(down);

afterEach(() => listValves().forEach(({ name }) => removeValve(name)));

describe.each(DECORATOR_KINDS)('%s decorators', (kind) => {
  const compile = (source, given) => compileAndRun(source, kind, { ValveGuard, Fallback, Retryable, fail, ...given });
  const instance = async (source, given) => new (await compile(source, given)).Service();

  test('ValveGuard keeps this, the arguments, the name and the length', async () => {
    const db = valve('db');
    const labels = [];
    db.on((event) => event.type === 'call' && labels.push(event.label));
    const service = await instance(
      `class Service { #base = 1; @ValveGuard('db') async add(a, b) { return this.#base + a + b } }`,
    );
    expect(await service.add(2, 3)).toBe(6);
    expect([service.add.name, service.add.length, labels]).toEqual(['add', 2, ['add']]);
  });

  test('the valve is looked up at each call', async () => {
    const service = await instance(`class Service { @ValveGuard('db') async get() { return 1 } }`);
    await expect(service.get()).rejects.toThrow('no valve is named "db"');
    valve('db').open();
    await expect(service.get()).rejects.toThrow(CircuitBreakerException);
    valve('db');
    expect(await service.get()).toBe(1);
    removeValve('db');
    await expect(service.get()).rejects.toThrow('no valve');
  });

  test('ValveGuard takes a valve, overrides, or nothing for the default valve', async () => {
    const [own, byDefault] = [valve('own'), valve('default')];
    const source = `class Service {
      @ValveGuard(own, { maxRetryCount: 2, retryDelayS: 0 }) async a() { return fail() }
      @ValveGuard() static async b() { return this.name }
    }`;
    const { Service } = await compile(source, { own });
    await expect(new Service().a()).rejects.toBe(down);
    expect(await Service.b()).toBe('Service');
    expect([own, byDefault].map((each) => each.stats().totals.attempts)).toEqual([3, 1]);
  });

  test("on a class it wraps only that class's async methods, and a method's own guard wins", async () => {
    const [db, other] = [valve('db'), valve('other')];
    const { Service } = await compile(`
      class Base { async inherited() {} }
      @ValveGuard('db') class Service extends Base {
        async a() {}
        static async b() {}
        async [Symbol.for('c')]() {}
        @ValveGuard('other') async own() {}
        plain() { return 1 }
        async *stream() { yield 2 }
        get trap() { throw new Error('read') }
      }`);
    const service = new Service();
    await Promise.all([service.a(), Service.b(), service[Symbol.for('c')](), service.own(), service.inherited()]);
    expect([service.plain(), (await service.stream().next()).value]).toEqual([1, 2]);
    expect([db, other].map((each) => each.stats().totals.calls)).toEqual([3, 1]);
    expect(Object.keys(Service.prototype)).toEqual([]);
  });

  const [guard, again, spare] = [`@ValveGuard('db')`, '@Retryable({ delays: [0, 0] })', `@Fallback(() => 'spare')`];
  test.each([
    ['', `${spare} ${again} ${guard}`],
    ['', `${guard} ${again} ${spare}`],
    [guard, `${again} ${spare}`],
    [`${again} ${guard}`, spare],
    [`${guard} ${spare} ${again}`, ''],
  ])('the valve sees each attempt with [%s] on the class and [%s] on the method', async (onClass, onMethod) => {
    const db = valve('db');
    const service = await instance(`${onClass} class Service { ${onMethod} async get() { return fail() } }`);
    expect(await service.get()).toBe('spare');
    expect(db.stats().totals).toMatchObject({ calls: 3, failures: 3 });
  });

  test('Fallback by name, function, class and object is given the error and the arguments', async () => {
    const service = await instance(`
      class Spare { who = 'class'; c(...args) { return [this.who, ...args] } }
      class Service {
        who = 'service';
        @Fallback('spare') async a(id) { return fail() }
        @Fallback(function (...args) { return [this.who, ...args] }) async b(id) { return fail() }
        @Fallback(Spare) async c(id) { return fail() }
        @Fallback({ who: 'object', d(...args) { return [this.who, ...args] } }) async d(id) { return fail() }
        @Fallback('spare') async fine() { return 'fine' }
        spare(...args) { return [this.who, ...args] }
      }`);
    const results = await Promise.all(['a', 'b', 'c', 'd'].map((key) => service[key](7)));
    expect(results).toEqual(['service', 'service', 'class', 'object'].map((who) => [who, down, 7]));
    expect(await service.fine()).toBe('fine');
  });

  test('on a class, Fallback leaves alone the methods that it has no match for, and itself', async () => {
    const methods = 'async a() { return fail() } async b() { return fail() }';
    const matched = await instance(`@Fallback({ a: () => 'spare' }) class Service { ${methods} }`);
    expect(await matched.a()).toBe('spare');
    await expect(matched.b()).rejects.toBe(down);
    await expect((await instance(`@Fallback('b') class Service { ${methods} }`)).a()).rejects.toBe(down);
  });

  test('a missing fallback method is named, and the failure is kept as the cause', async () => {
    const service = await instance(`class Service { @Fallback('typo') async get() { return fail() } }`);
    await expect(service.get()).rejects.toMatchObject({ message: expect.stringContaining('"typo"'), cause: down });
  });

  test.each([
    ['class Service { @ValveGuard async get() {} }', 'takes a valve or its name'],
    ['@Retryable class Service { async get() {} }', 'takes options'],
    ['class Service { @Retryable async get() {} }', 'takes options'],
    ['class Service { @Retryable({ retries: -1 }) async get() {} }', 'invalid option "retries"'],
    ['class Service { @ValveGuard() get = async () => {} }', 'goes on a method'],
    ['class Service { @ValveGuard() get value() { return 1 } }', 'goes on a method'],
    ['@ValveGuard() class Service { get() {} }', 'no async method to wrap in Service'],
    ['class Service { @Fallback({}) async get() {} }', '"get"'],
    ['class Service { @Fallback(null) async get() {} }', 'Fallback takes'],
  ])('%s is refused where it is written', async (source, message) => {
    await expect(compile(source)).rejects.toThrow(message);
  });
});

test('on plain functions they wrap in the order written, and keep this', async () => {
  const db = valve('db');
  const fn = vi.fn(fail);
  const owner = {
    get: ValveGuard('db')(
      Fallback(() => 'spare')(
        Retryable({ delays: [0] })(function (id) {
          return fn(this, id);
        }),
      ),
    ),
  };
  expect(await owner.get(7)).toBe('spare');
  expect(fn.mock.calls).toEqual([
    [owner, 7],
    [owner, 7],
  ]);
  expect(db.stats().totals).toMatchObject({ calls: 1, successes: 1 });
});

test('a call that was aborted gets neither a retry nor a fallback', async () => {
  const db = valve('db');
  const spare = Fallback(() => 'spare');
  const cancelled = spare(Retryable()(ValveGuard(db)(() => new Promise(() => {}))))();
  db.cancelAll();
  await expect(cancelled).rejects.toMatchObject({ name: 'AbortError' });
  await expect(spare(({ signal }) => signal.throwIfAborted())({ signal: AbortSignal.abort('mine') })).rejects.toBe(
    'mine',
  );
});
