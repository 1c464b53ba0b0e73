const DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const TIME = /^([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.\d+)?(?:z|([+-])([01]\d|2[0-3]):?([0-5]\d))$/i;
const DAY = 24 * 60;

/** RFC 3339's `full-date`. */
export function isDate(text: string): boolean {
  const [, year = 0, month = 0, day = 0] = DATE.exec(text)?.map(Number) ?? [];
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 ? (leap ? 29 : 28) : [4, 6, 9, 11].includes(month) ? 30 : 31;
  return month >= 1 && month <= 12 && day >= 1 && day <= days;
}

/** RFC 3339's `full-time`. The colon of the offset may be left out, as `strftime` leaves it out. */
export function isTime(text: string): boolean {
  const [whole, hour, minute, second, sign, hours = '0', minutes = '0'] = TIME.exec(text) ?? [];
  if (second !== '60') return whole !== undefined;
  // A leap second comes at the end of a day in UTC.
  const offset = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  return (Number(hour) * 60 + Number(minute) - offset + DAY) % DAY === DAY - 1;
}

/** RFC 3339's `date-time`, which allows a space in place of the `T`. */
export function isDateTime(text: string): boolean {
  return /^.{10}[t ]/i.test(text) && isDate(text.slice(0, 10)) && isTime(text.slice(11));
}

/** A valid `date-time` as a `Date`, which has no leap second. */
export function toDate(text: string): Date {
  const leap = text.slice(17, 19) === '60';
  const rest = text
    .slice(19)
    .toUpperCase()
    .replace(/([+-]\d\d)(\d\d)$/, '$1:$2');
  return new Date(
    Date.parse(`${text.slice(0, 10)}T${text.slice(11, 17)}${leap ? 59 : text.slice(17, 19)}${rest}`) +
      (leap ? 1000 : 0),
  );
}
