const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec';

/** The three forms of RFC 9110, section 5.6.7. `Date.parse` would take "3600" for a year. */
const FORMS = [
  /^[a-z]{3}, (?<day>\d\d) (?<month>[a-z]{3}) (?<year>\d{4}) (?<time>\d\d:\d\d:\d\d) GMT$/i,
  /^[a-z]{3,6}day, (?<day>\d\d)-(?<month>[a-z]{3})-(?<year>\d\d) (?<time>\d\d:\d\d:\d\d) GMT$/i,
  /^[a-z]{3} (?<month>[a-z]{3}) (?<day>[ \d]\d) (?<time>\d\d:\d\d:\d\d) (?<year>\d{4})$/i,
];

/** A year of two digits is the latest that is no more than 50 years ahead. */
function fullYear(year: string): number | string {
  if (year.length > 2) return year;
  const latest = new Date().getUTCFullYear() + 50;
  return latest - ((latest - Number(year)) % 100);
}

/** Milliseconds since 1970, or NaN if the text is not an HTTP date. */
export function parseHttpDate(text: string | null | undefined): number {
  const parts = FORMS.map((form) => form.exec(text ?? '')?.groups).find(Boolean);
  if (!parts) return Number.NaN;
  const { day, month, year, time } = parts as Record<'day' | 'month' | 'year' | 'time', string>;
  const monthNumber = `${MONTHS.split(' ').indexOf(month.toLowerCase()) + 1}`.padStart(2, '0');
  return Date.parse(`${fullYear(year)}-${monthNumber}-${day.replace(' ', '0')}T${time}Z`);
}
