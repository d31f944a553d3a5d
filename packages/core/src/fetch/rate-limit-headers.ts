type HeaderSource = Pick<Headers, 'get'>;

const AMOUNT = /^\d+(\.\d+)?$/;
/** IMF-fixdate, RFC 850 and asctime. `Date.parse` alone would take `1.5` for a date. */
const HTTP_DATE = /^[A-Z][a-z]{2,8},? [\w -]+ \d\d:\d\d:\d\d (GMT|\d{4})$/;

/** NaN for anything but a plain, non-negative number. Never Infinity, however many digits there are. */
function amount(text: string | null | undefined): number {
  return AMOUNT.test(text!) ? Math.min(+text!, 1e15) : NaN;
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
  const structured = headers.get('ratelimit');
  const plain = headers.get('ratelimit-remaining');
  const prefixed = headers.get('x-ratelimit-remaining');
  // An answer that has aged in a cache tells of a quota long gone.
  if (!(structured || plain || prefixed) || amount(headers.get('age'))) return;

  const policies = `${structured}`.replace(/"[^"]*"/g, '').split(',');
  const claims = [
    [plain, headers.get('ratelimit-reset')],
    [prefixed, headers.get('x-ratelimit-reset')],
    ...policies.map((policy) => [/; *r=([^; ]*)/.exec(policy)?.[1], /; *t=([^; ]*)/.exec(policy)?.[1]]),
  ];
  return (
    claims
      .map((claim): [number, number] => {
        const reset = amount(claim[1]);
        // No quota lasts 30 years, so a larger number is a time: in seconds, or larger still, in milliseconds.
        return [amount(claim[0]), reset > 1e9 ? secondsUntil(reset > 1e12 ? reset / 1000 : reset, headers) : reset];
      })
      .filter(([remaining, resetS]) => remaining >= 0 && resetS > 0)
      // The one with the least left, and for the longest, is the one that binds.
      .sort((one, other) => one[0] - other[0] || other[1] - one[1])[0]
  );
}
