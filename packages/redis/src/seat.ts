import { randomBytes } from 'node:crypto';
import {
  CircuitValveException,
  type ShareControls,
  type ShareSeat,
  type Valve,
  type WaitReason,
} from '@valve-fetch/core';
import { bindScript, type RedisClient } from './client.ts';
import { createHolds, type Holds } from './holds.ts';
import { valveKeys } from './keys.ts';
import { Ledger } from './ledger.ts';
import { limitsFor } from './limits.ts';
import { createLink, type Link } from './link.ts';
import type { News } from './news.ts';
import type { Settings } from './options.ts';
import { type Ask, SYNC_SCRIPT, type SyncReply, type SyncRequest } from './sync-script.ts';
import { inBackground, nowS } from './time.ts';

/** The most permits asked for at once, which bounds how long the script keeps Redis busy. */
const LARGEST_BATCH = 1000;

/** Three renewals to a lease, so that one may be late or lost. */
const RENEWALS_PER_LEASE = 3;

/**
 * One valve's place in the fleet. The calls that arrive in one tick get their permits in one round trip. A permit is
 * used the moment it arrives or is given back: no process keeps any in stock.
 */
export class Seat implements ShareSeat {
  readonly #valve: Valve;
  readonly #controls: ShareControls;
  readonly #settings: Settings;
  readonly #news: News;
  readonly #link: Link;
  readonly #holds: Holds;
  readonly #ledger = new Ledger();
  readonly #unfollow: () => void;
  #name: string | undefined;
  #lastId = 0;

  /** Permits: wanted by waiting calls, asked for and not yet answered, and being handed out right now. */
  #wanted = 0;
  #asked = 0;
  #inHand = 0;
  /** The fleet's limit that calls are waiting for. Until it is time to ask again, Redis is left alone. */
  #denial: { limit: WaitReason; liftsAtS: number; timer: NodeJS.Timeout } | undefined;
  /** The valve's own concurrency limit, once it has moved from the configured one. */
  #localSlots = Infinity;
  /** The latest one. A process whose event loop lags asks for permits that keep for longer. */
  #roundTripS = 0;

  #syncQueued = false;
  /** The next sync renews the leases, and is sent even if there is nothing else to say. */
  #refreshDue = false;
  #heartbeat: NodeJS.Timeout | undefined;
  #reportTimer: NodeJS.Timeout | undefined;
  #left = false;

  constructor(valve: Valve, controls: ShareControls, client: RedisClient, settings: Settings, news: News) {
    this.#valve = valve;
    this.#controls = controls;
    this.#settings = settings;
    this.#news = news;
    this.#link = createLink({
      run: bindScript(client, SYNC_SCRIPT, valveKeys(settings.prefix, valve.name)),
      timeoutS: settings.timeoutS,
      wanted: () => !this.#left,
      onChange: (connected, reason) => {
        controls.emit({ type: 'share', connected, reason });
        if (connected) this.#refresh();
      },
    });
    this.#holds = createHolds({
      controls,
      leaseS: settings.leaseS,
      newId: this.#newId,
      isOwn: (id) => id.startsWith(`${this.#name}.`),
    });
    this.#unfollow = news.follow(valve.name, this.#refresh);
    valve.on((event) => {
      if (event.type === 'limit') this.#localSlots = event.limits.simultaneous;
      this.#holds.observe(event);
      if (this.#holds.hasNews()) this.#syncSoon();
    });
  }

  get connected(): boolean {
    return this.#link.connected;
  }

  get waitS(): number {
    return this.#denial ? Math.max(0, this.#denial.liftsAtS - nowS()) : 0;
  }

  take(waiting: number): WaitReason | Error | undefined {
    if (this.#inHand) this.#inHand--;
    else if (this.connected) {
      if (this.#denial) return this.#denial.limit;
      this.#wanted = waiting;
      this.#syncSoon();
      return 'share';
    } else {
      this.#link.probeSoon();
      if (this.#settings.whenUnavailable === 'refuse') {
        const { cause } = this.#link;
        return new CircuitValveException('STORE_UNAVAILABLE', this.#valve.name, 'Redis is unavailable', { cause });
      }
    }
    this.#ledger.running++;
    return undefined;
  }

  release(): void {
    this.#ledger.ended();
    if (this.#denial?.limit === 'simultaneous') this.#forgetDenial();
    // At once, so that it reaches the client before a program that has finished closes it.
    if (this.#ledger.hasNews) this.#syncSoon();
  }

  leave(): void {
    this.#left = true;
    this.#unfollow();
  }

  /** The name is drawn on first use, since some runtimes allow no randomness while a module loads. */
  readonly #newId = (): string => `${(this.#name ??= randomBytes(9).toString('base64url'))}.${++this.#lastId}`;

  readonly #refresh = (): void => {
    this.#refreshDue = true;
    this.#syncSoon();
  };

  #syncSoon(): void {
    if (this.#syncQueued || !this.connected) return;
    this.#syncQueued = true;
    queueMicrotask(() => {
      this.#syncQueued = false;
      if (this.connected) this.#sync();
    });
  }

  #sync(): void {
    const { timeoutS, leaseS } = this.#settings;
    const options = this.#valve.options();
    const limits = limitsFor(options, 2 * Math.max(timeoutS, this.#roundTripS), leaseS);
    const ask = this.#nextAsk(options.maxQueueSize > 0);
    const renew = this.#refreshDue;
    const announce = this.#holds.hasNews();
    if (!(ask || renew || announce || this.#ledger.hasNews)) return;
    this.#refreshDue = false;
    if (renew && limits.slots) this.#ledger.adopt(this.#newId);

    const request = { ask, ...limits, ...this.#ledger.report(renew), ...this.#holds.report(renew && !this.#left) };
    const sentAtS = nowS();
    const onReply = (reply: SyncReply | undefined): void => {
      this.#asked -= ask?.count ?? 0;
      if (!reply) return this.#carryOnAlone(request, sentAtS);
      if (announce) this.#news.announce(this.#valve.name);
      this.#holds.apply(reply.holds);
      if (ask) this.#handOut(request, reply, sentAtS);
      this.#keepBeating();
    };
    this.#link.send(request, onReply, (late) => {
      this.#ledger.giveBack(permitsOf(request, late), request);
      this.#syncSoon();
    });
    this.#news.attend();
  }

  /** Asks for the waiting calls that nothing has been asked for, as far as the valve's own limit could start them. */
  #nextAsk(queues: boolean): Ask | undefined {
    const room = Math.max(1, Math.floor(this.#localSlots) - this.#ledger.running);
    const usable = Math.min(this.#wanted, room, LARGEST_BATCH);
    // A request that is under way knows nothing of the slots that this one frees, and they would stand idle.
    const count = Math.max(usable - this.#asked, Math.min(usable, this.#ledger.slotsToFree));
    this.#wanted = 0;
    if (count <= 0) return undefined;
    this.#asked += count;
    const batch = this.#newId();
    return { seat: this.#name!, batch, count, queues };
  }

  #handOut(request: SyncRequest, reply: SyncReply, sentAtS: number): void {
    const permits = permitsOf(request, reply);
    // After a long stall of this process, Redis may no longer count a permit for a whole period from now.
    this.#roundTripS = nowS() - sentAtS;
    const offered = this.#roundTripS * 1000 < (request.rate?.pendingMs ?? Infinity) ? permits.length : 0;

    this.#forgetDenial();
    if (reply.limit && offered === permits.length) {
      const timer = setTimeout(() => this.#askAgain(), Math.ceil(reply.askAgainMs!));
      this.#denial = { limit: reply.limit, liftsAtS: nowS() + (reply.waitMs ?? 0) / 1000, timer };
    }
    this.#inHand = offered;
    this.#controls.wake();
    const used = permits.splice(0, offered - this.#inHand);
    this.#inHand = 0;
    // Without a queue the calls have been refused, and the next one deserves a fresh answer unless the wait is known.
    if (!request.ask!.queues && !reply.waitMs) this.#forgetDenial();

    // The attempts start in microtasks that are ahead of this one, so Redis dates no start earlier than it was.
    queueMicrotask(() => {
      this.#ledger.used(used, request);
      this.#ledger.giveBack(permits, request);
      this.#keepBeating();
      if (permits.length) this.#syncSoon();
      // The report of a start can wait a moment for another message to travel with.
      else if (this.#reportTimer) this.#reportTimer.refresh();
      else this.#reportTimer = inBackground(() => this.#syncSoon(), 0.001);
    });
  }

  #carryOnAlone(request: SyncRequest, sentAtS: number): void {
    this.#ledger.undelivered(request);
    this.#holds.undelivered(request, sentAtS);
    this.#askAgain();
  }

  #askAgain(): void {
    this.#forgetDenial();
    this.#controls.wake();
  }

  #forgetDenial(): void {
    clearTimeout(this.#denial?.timer);
    this.#denial = undefined;
  }

  /** Keeps in touch with Redis while there are slots to renew, or an open circuit that another process may close. */
  #keepBeating(): void {
    const needed = (): boolean => this.#ledger.holdsSlots || (this.#holds.isOpen() && !this.#left);
    if (this.#heartbeat || !needed()) return;
    this.#heartbeat = inBackground(() => {
      this.#heartbeat = undefined;
      if (needed()) this.#refresh();
    }, this.#settings.leaseS / RENEWALS_PER_LEASE);
  }
}

function permitsOf({ ask }: SyncRequest, { granted }: SyncReply): string[] {
  return Array.from({ length: granted }, (_, index) => `${ask?.batch}.${index + 1}`);
}
