import type { Errand } from '../valve/express.ts';
import type { ValveSettings } from '../valve/options.ts';
import type { Dispatch } from './dispatch.ts';
import { FetchCall } from './fetch-call.ts';
import type { HttpSettings } from './options.ts';
import { Outgoing } from './outgoing.ts';
import { markUsed, type PooledValve } from './valve-pool.ts';

const settingsOf = (pooled: PooledValve) => pooled.engine.settings as ValveSettings & HttpSettings;

/** A bare URL cannot change, and needs no snapshot until it is sent again. */
function outgoingOf(request: Outgoing | string): Outgoing {
  return typeof request === 'string' ? new Outgoing(request, undefined, request) : request;
}

/** A request in the express lane. Any answer that needs a closer look gets it from a `FetchCall`. */
export function createErrand(dispatch: Dispatch): Errand<PooledValve, Outgoing | string> {
  return {
    perform: (pooled, request) =>
      typeof request === 'string'
        ? dispatch(request, undefined)
        : request.send(dispatch, settingsOf(pooled).maxReplayBytes),
    isPlain(response, pooled, nowS) {
      const { retryStatuses, trackBody, bodyIdleTimeoutS } = settingsOf(pooled);
      markUsed(pooled);
      const special = retryStatuses || trackBody || bodyIdleTimeoutS < Infinity;
      return !special && nowS < pooled.lookForQuotaAtS && !!response && (response as Response).status < 400;
    },
    toCall: (pooled, request) => new FetchCall(pooled, settingsOf(pooled), dispatch, outgoingOf(request)),
  };
}
