import { expect, test } from 'vitest';
import { Volley } from '../../src/valve/adaptive/volley.ts';

const REQ_PER_S = 2;
const REFUSAL = { startedAtS: 10, tookS: 0.01, retryAfterS: 0 };
const NOW_S = 10.01;

const call = (more) => ({ attempts: 0, settings: { maxRetryCount: 2 }, isRepeatable: () => true, ...more });

/** `outcomes` are those at the pace, with an x for each failure. */
function volleyAfter({ outcomes = 'x.x.x', waiting = 8, refusal = {}, volley = new Volley() } = {}) {
  for (const outcome of outcomes) volley.notePaced(outcome === 'x');
  for (let nth = 0; nth < waiting; nth++) volley.noteWaiting(call());
  volley.consider({ ...REFUSAL, ...refusal }, REQ_PER_S);
  return volley;
}

const admits = (volley, applicant = call(), nowS = NOW_S) => volley.waitS(applicant, nowS) < Infinity;

/** Sends all that the volley admits, of which the first few are served. */
function fire(volley, served = 0) {
  const trials = [];
  while (admits(volley)) {
    trials.push({ startedAtS: NOW_S, isServed: trials.length < served });
    volley.start(trials.at(-1));
  }
  return { sent: trials.length, passed: trials.map((trial) => volley.finish(trial)).includes(true) };
}

test('a volley passes if most of it is served', () => {
  expect(fire(volleyAfter(), 1)).toEqual({ sent: 3, passed: false });
  expect(fire(volleyAfter(), 2)).toEqual({ sent: 3, passed: true });
});

test('the first attempt leads by long enough to be refused, and then no more are sent', () => {
  const volley = volleyAfter();
  const leader = { startedAtS: NOW_S, isServed: false };
  expect(volley.waitS(call(), NOW_S)).toBe(0);
  volley.start(leader);
  expect(volley.waitS(call(), NOW_S)).toBeGreaterThan(REFUSAL.tookS);
  volley.finish(leader);
  expect(admits(volley)).toBe(false);
});

test('after a slow refusal, it takes more successes than a limit could have earned meanwhile', () => {
  const refusal = { startedAtS: NOW_S - 0.1, tookS: 0.1 };
  expect(fire(volleyAfter({ refusal }), 2)).toEqual({ sent: 5, passed: false });
  expect(fire(volleyAfter({ refusal: { startedAtS: NOW_S - 1, tookS: 1 } })).sent).toBe(0);
});

test.each([
  ['few attempts fail', { outcomes: 'x.......x.......x' }],
  ['the failures came in one run', { outcomes: '..xxx' }],
  ['the server asks for a wait', { refusal: { retryAfterS: 1 } }],
  ['some calls on the route are always refused', { refusal: { isAmongStuck: true } }],
  ['few calls have waited', { waiting: 7 }],
])('there is none if %s', (_, setting) => {
  expect(fire(volleyAfter(setting)).sent).toBe(0);
});

test('the next takes twice as many waiting calls', () => {
  const volley = volleyAfter();
  fire(volley);
  expect(fire(volleyAfter({ volley, waiting: 15 })).sent).toBe(0);
  expect(fire(volleyAfter({ volley, waiting: 1 })).sent).toBe(3);
});

test('a call on its last attempt takes no part, though a write that has only one does', () => {
  const volley = volleyAfter();
  expect(admits(volley, call({ isRepeatable: () => false }))).toBe(true);
  expect(admits(volley, call({ settings: { maxRetryCount: 0 } }))).toBe(false);
  expect(admits(volley, call({ attempts: 1 }))).toBe(true);
});

test('it is over once a limit would have room again', () => {
  expect(admits(volleyAfter(), call(), NOW_S + 1 / REQ_PER_S)).toBe(false);
});
