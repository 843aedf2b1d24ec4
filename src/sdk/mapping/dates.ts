// The converters that come with the library.

import { fail } from '../../model/fail.js';
import { describe, isDate } from '../../model/javascript.js';
import type { Converter } from './mapping.js';

/** Tells the converters whose text a range has to know. It is registered, since they may come from another copy of the library. */
const DATE_FORM: unique symbol = /* @__PURE__ */ Symbol.for('xspec.dateForm');

export type DateForm = 'time' | 'day';

const withForm = (form: DateForm, converter: Converter<Date, string>): Converter<Date, string> =>
  Object.defineProperty(converter, DATE_FORM, { value: form });

export const dateFormOf = (converter: object): DateForm | undefined =>
  Object.hasOwn(converter, DATE_FORM) ? Reflect.get(converter, DATE_FORM) : undefined;

function validDate(date: unknown): Date {
  if (!isDate(date) || Number.isNaN(date.getTime())) {
    const given = isDate(date) ? 'an invalid Date' : describe(date);
    fail('invalid-value', `convert ${given} to a stored date`, 'Pass a valid Date, such as new Date(text)');
  }
  return date;
}

const DAY = /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)/;
const TIME = /[T ](\d\d):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)?/;
const ZONE = / ?(?:Z|UTC|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)/;
const ISO_TEXT = new RegExp(`${DAY.source}(?:${TIME.source}(?:${ZONE.source})?)?$`, 'i');

/** Matches the text of `toISOString` for the days 1 to 28, which are valid in every month. */
export const USUAL_TEXT =
  /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])T([01]\d|2[0-3]):[0-5]\d:[0-5]\d\.\d{3}Z$/;

/** `new Date(text)` would invent a date for almost any text, and read one without a zone by the machine's clock. */
export function parseIsoDate(text: unknown): Date | undefined {
  if (typeof text !== 'string') return undefined;
  if (USUAL_TEXT.test(text)) return new Date(text);
  const match = ISO_TEXT.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hours = 0, minutes = 0, seconds = 0, fraction = ''] = match;
  const date = new Date(0);
  date.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  // A day that its month does not have has rolled over into another.
  if (date.getUTCMonth() !== Number(month) - 1 || Number(hours) > 23) return undefined;
  const offset = (Number(match[9] ?? 0) * 60 + Number(match[10] ?? 0)) * (match[8] === '-' ? -1 : 1);
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, '0'));
  date.setUTCHours(Number(hours), Number(minutes) - offset, Number(seconds), milliseconds);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

/**
 * In seconds: the start of the year 10001, and the largest `Date`. Applications use the year 9999 or the latter for
 * "never".
 */
const LATE_SECONDS = 253_433_923_200;
const LAST_SECONDS = 8_640_000_000_000;

/** Refuses a number between the two limits above, which is far more likely to count milliseconds. */
function checkedSeconds(seconds: number): number {
  if (Math.abs(seconds) >= LATE_SECONDS && Math.abs(seconds) !== LAST_SECONDS) {
    fail(
      'invalid-value',
      'take this number for seconds since 1970: it lies past the year 10000, and so looks like milliseconds',
      'Store seconds, and keep milliseconds in an attribute with another converter; for "never", use the year 9999',
    );
  }
  return seconds;
}

function refuseStored(stored: unknown, wanted: string): never {
  fail('invalid-value', `read ${describe(stored)} as a date`, `Store ${wanted}, or use another converter`);
}

/**
 * Stores a `Date` as ISO 8601 text in UTC, which sorts by time.
 * @example table<User>(client, 'users').convert({ createdAt: isoDate })
 */
export const isoDate: Converter<Date, string> = /* @__PURE__ */ withForm('time', {
  encode: (date) => validDate(date).toISOString(),
  decode: (text) => parseIsoDate(text) ?? refuseStored(text, 'ISO 8601 text'),
});

/** The midnight of a text such as `2026-01-15`, if that is a day. */
export const parseDay = (text: unknown): Date | undefined =>
  typeof text === 'string' && /^\d{4}-\d\d-\d\d$/.test(text) ? parseIsoDate(text) : undefined;

function dayOf(date: Date): string {
  const day = /^(\d{4}-\d\d-\d\d)T00:00:00\.000Z$/.exec(validDate(date).toISOString())?.[1];
  if (day !== undefined) return day;
  return fail(
    'invalid-value',
    'store this Date as a day: it is not midnight UTC in the years 0000 to 9999',
    'Pass a Date at midnight UTC, such as new Date(Date.UTC(2026, 0, 15)); to keep the time, use isoDate',
  );
}

/**
 * Stores a `Date` at midnight UTC as text such as `2026-01-15`. It refuses any other time, since a local midnight would
 * become another day.
 * @example table<Booking>(client, 'bookings').convert({ day: isoDay })
 */
export const isoDay: Converter<Date, string> = /* @__PURE__ */ withForm('day', {
  encode: dayOf,
  decode: (text) => parseDay(text) ?? refuseStored(text, 'a day such as 2026-01-15'),
});

/**
 * Stores a `Date` as whole seconds since 1970, which is what a TTL attribute takes.
 * @example table<Session>(client, 'sessions').convert({ expiresAt: epochSeconds })
 */
export const epochSeconds: Converter<Date, number> = {
  encode: (date) => checkedSeconds(Math.floor(validDate(date).getTime() / 1000)),
  decode: (seconds) =>
    Number.isFinite(seconds)
      ? new Date(checkedSeconds(seconds) * 1000)
      : refuseStored(seconds, 'a number of seconds'),
};
