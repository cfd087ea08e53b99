// Dates and numbers, in the browser's locale and time zone.
const dates = (options: Intl.DateTimeFormatOptions) => new Intl.DateTimeFormat(undefined, options);
const TODAY = dates({ timeStyle: 'short' });
const THIS_YEAR = dates({ month: 'short', day: 'numeric' });
const EARLIER = dates({ dateStyle: 'medium' });
const FULL = dates({ dateStyle: 'medium', timeStyle: 'short' });
const PRECISE = dates({ timeStyle: 'medium' });
const NUMBER = new Intl.NumberFormat(undefined, { maximumFractionDigits: 1 });
const SIZE_UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];

/** As much of a time as tells it from `now`. */
export function shortTime(iso: string, now: number): string {
  const [date, today] = [new Date(iso), new Date(now)];
  if (date.toDateString() === today.toDateString()) return TODAY.format(date);
  return (date.getFullYear() === today.getFullYear() ? THIS_YEAR : EARLIER).format(date);
}

export const fullTime = (iso: string): string => FULL.format(new Date(iso));
export const preciseTime = (iso: string): string => PRECISE.format(new Date(iso));
export const number = (value: number): string => NUMBER.format(value);

export function size(bytes: number): string {
  let [value, unit] = [bytes, 0];
  for (; value >= 1023.95 && unit < SIZE_UNITS.length - 1; unit++) value /= 1024;
  return `${number(value)} ${SIZE_UNITS[unit]}`;
}
