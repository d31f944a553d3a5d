type HeaderSource = Pick<Headers, 'get'>;

const AMOUNT = /^\d+(\.\d+)?$/;
/** IMF-fixdate, RFC 850 and asctime. `Date.parse` alone would take `1.5` for a date. */
const HTTP_DATE = /^[A-Z][a-z]{2,8},? [\w -]+ \d\d:\d\d:\d\d (GMT|\d{4})$/;

/** NaN for anything but a plain, non-negative number. */
function amount(text: string | null | undefined): number {
  return AMOUNT.test(text!) ? +text! : NaN;
}

/** Seconds since the epoch, or NaN. The asctime form names no zone, and would be read as local time. */
function httpDate(text: string | null): number {
  return HTTP_DATE.test(text!) ? Date.parse(`${text!.replace(' GMT', '')} GMT`) / 1000 : NaN;
}

/** Measured on the server's clock where it gives one, since ours may be wrong. */
function secondsUntil(epochS: number, headers: HeaderSource): number {
  return epochS - (httpDate(headers.get('date')) || Date.now() / 1000);
}

/** How long the server asks us to wait, in seconds; 0 if it does not, or sends junk. */
export function readRetryAfter(headers: HeaderSource): number {
  const text = headers.get('retry-after');
  const waitS = amount(headers.get('retry-after-ms')) / 1000 || amount(text) || secondsUntil(httpDate(text), headers);
  return waitS > 0 ? waitS : 0;
}

/** What the server says is left of its quota, and the seconds until it is renewed. */
export function readQuota(headers: HeaderSource): [remaining: number, resetS: number] | undefined {
  let remaining = Infinity;
  let reset = NaN;
  const consider = (remainingText: string | null | undefined, resetText: string | null | undefined): void => {
    if (amount(remainingText) < remaining) [remaining, reset] = [amount(remainingText), amount(resetText)];
  };

  // The structured form may list several policies. The one with the least left is the one that binds.
  for (const policy of headers.get('ratelimit')?.split(',') ?? []) {
    consider(/;\s*r=([^;\s]*)/.exec(policy)?.[1], /;\s*t=([^;\s]*)/.exec(policy)?.[1]);
  }
  const plain = headers.get('ratelimit-remaining');
  if (plain) consider(plain, headers.get('ratelimit-reset'));
  const prefixed = headers.get('x-ratelimit-remaining');
  if (prefixed) consider(prefixed, headers.get('x-ratelimit-reset'));

  // No quota lasts 30 years, so a larger number is a time: in seconds, or larger still, in milliseconds.
  const resetS = reset > 1e9 ? secondsUntil(reset > 1e12 ? reset / 1000 : reset, headers) : reset;
  return resetS > 0 ? [remaining, resetS] : undefined;
}
