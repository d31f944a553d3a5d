import { type Fetch, type Layer, reportLayer } from '@valve-fetch/core';
import { AMOUNT, checkOptions } from '../shared/check-options.ts';
import { defineLayer, refuseAuthInside } from '../shared/define-layer.ts';
import { EPOCH } from '../shared/epoch.ts';
import { fingerprint, isTracingHeader } from '../shared/fingerprint.ts';
import { Outgoing } from '../shared/outgoing.ts';
import { discard, hasStream, type Outcome, outcomeOf } from '../shared/responses.ts';
import { ignore, isJoinable, throwIfAborted } from '../shared/waiting.ts';
import { SharedBody } from './shared-body.ts';

export interface DedupeOptions {
  /** How far one reader of a shared body may get ahead of another. @default 8 MiB */
  maxBufferBytes?: number | undefined;
}

interface Caller {
  outgoing: Outgoing;
  resolve(response: Response | Promise<Response>): void;
  reject(error: unknown): void;
  stopListening(): void;
}

/** A request that has no headers yet, and those who wait for it. */
interface Flight {
  origin: string;
  controller: AbortController;
  callers: Set<Caller>;
}

/**
 * Lets identical GETs in flight share one request. Each caller gets a response of its own.
 * @example createValveFetch({ use: [dedupe()] })
 */
export function dedupe(options: DedupeOptions = {}): Layer {
  checkOptions('dedupe()', options, { maxBufferBytes: AMOUNT });
  const { maxBufferBytes = 8 * 2 ** 20 } = options;
  return defineLayer({ name: 'dedupe', meetAuth: refuseAuthInside('dedupe') }, (next) => wrap(next, maxBufferBytes));
}

function wrap(next: Fetch, maxBufferBytes: number): Fetch {
  const flights = new Map<string, Flight>();
  const send = (outgoing: Outgoing, signal = outgoing.signal): Promise<Response> =>
    next(outgoing.input, outgoing.initWith({ signal }));

  function close(key: string, flight: Flight): void {
    if (flights.get(key) === flight) flights.delete(key);
  }

  function join(key: string, flight: Flight, outgoing: Outgoing): Promise<Response> {
    return new Promise((resolve, reject) => {
      const caller: Caller = { outgoing, resolve, reject, stopListening: ignore };
      flight.callers.add(caller);
      caller.stopListening = outgoing.onAbort((reason) => {
        flight.callers.delete(caller);
        reject(reason);
        if (flight.callers.size) return;
        close(key, flight);
        flight.controller.abort(reason);
      });
    });
  }

  function deliver({ callers, controller }: Flight, { response, error }: Outcome): void {
    const [first, ...others] = callers;
    if (!response) return callers.forEach((caller) => caller.reject(error));
    if (!first) return discard(response);

    // A cookie may open a session, which two users must not share.
    const isPersonal = others.length > 0 && response.headers.has('set-cookie');
    if (others.length && !isPersonal && hasStream(response)) {
      const body = new SharedBody(response, maxBufferBytes);
      for (const { outgoing, resolve } of callers) resolve(body.responseFor(outgoing, send.bind(null, outgoing)));
      return;
    }
    for (const { outgoing, resolve } of others)
      resolve(isPersonal || response.body ? send(outgoing) : response.clone());
    if (response.body) first.outgoing.abortWith(controller, response.body);
    first.resolve(response);
  }

  async function fly(key: string, flight: Flight, outgoing: Outgoing): Promise<void> {
    const outcome = await outcomeOf(() => send(outgoing, flight.controller.signal));
    close(key, flight);
    for (const caller of flight.callers) caller.stopListening();
    try {
      deliver(flight, outcome);
    } catch (error) {
      deliver(flight, { error });
    }
  }

  return (input, init) => {
    const outgoing = new Outgoing(input, init);
    const { url, method } = outgoing;
    if (url && !outgoing.isRead) {
      // A read that follows a write must see it, so it may not join one from before.
      return next(input, init).finally(() => {
        for (const [key, flight] of flights) if (flight.origin === url.origin) flights.delete(key);
      });
    }
    const canShare = /^(GET|HEAD)$/.test(method) && outgoing.init.body == null && outgoing.options.dedupe !== false;
    if (!url || !canShare) return next(input, init);

    throwIfAborted(outgoing.signal);
    const key = `${Reflect.get(outgoing.init, EPOCH)} ${fingerprint(outgoing, isTracingHeader, [])}`;
    const current = flights.get(key);
    if (current && isJoinable(current.controller)) {
      reportLayer(init, 'dedupe', 'joined');
      return join(key, current, outgoing);
    }
    const flight: Flight = { origin: url.origin, controller: new AbortController(), callers: new Set() };
    flights.set(key, flight);
    const response = join(key, flight, outgoing);
    fly(key, flight, outgoing);
    return response;
  };
}
