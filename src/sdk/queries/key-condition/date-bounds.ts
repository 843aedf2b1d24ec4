// DynamoDB compares the text of an `isoDate`, which gives the order in time only for one spelling and four-digit years.

import type { ValueNode } from '../../../model/nodes.js';
import { stringNode } from '../../../model/values/make.js';
import { type DateForm, parseDay, parseIsoDate } from '../../mapping/dates.js';
import { type Bound, type Range, refuseRange } from './range.js';

const LENGTH_TO_SECONDS = '2026-01-01T00:00:00'.length;

/**
 * A start of the stored text, such as `'2026-01'`, stays as it is. Any other time is written as `isoDate` stores it.
 * `dividesBelow` is true for `ge` and `lt`, which divide the keys just below their bound.
 */
function asStoredTime(bound: Bound | undefined, dividesBelow: boolean): Bound | undefined {
  if (bound?.value.type !== 'S') return bound;
  const text = bound.value.value;
  const stored = parseIsoDate(text)?.toISOString();
  if (stored === undefined) return bound;
  if (stored.startsWith(text)) {
    // '…T10:00:00' sorts below '…T10:00:00.000Z', so `le` would miss the item at that second, and `gt` would give it.
    return dividesBelow || text.length < LENGTH_TO_SECONDS ? bound : { ...bound, value: stringNode(stored) };
  }
  const sortsNearby = text.startsWith(stored.slice(0, LENGTH_TO_SECONDS));
  return {
    value: stringNode(stored),
    isIncluded: bound.isIncluded,
    alias: sortsNearby ? bound.value : undefined,
  };
}

/** Such a year starts with `+`, and so sorts before all others. */
const isPastYear9999 = (bound: Bound | undefined): boolean =>
  bound?.value.type === 'S' && /^\+\d{6}-/.test(bound.value.value);

function timeRange(name: string, range: Range): Range {
  const [low, high] = [
    asStoredTime(range.low, range.low?.isIncluded === true),
    asStoredTime(range.high, !range.high?.isIncluded),
  ];
  if (isPastYear9999(low) && !isPastYear9999(high)) {
    refuseRange(
      name,
      'it starts past the year 9999, where dates do not sort by time',
      'Pass an earlier date',
    );
  }
  return { prefix: range.prefix, low, high: isPastYear9999(high) && !isPastYear9999(low) ? undefined : high };
}

/** One of these two endings completes the start of any day. */
const startsDay = (value: ValueNode): boolean =>
  value.type === 'S' &&
  ['0000-01-01', '0000-01-10'].some((day) => parseDay(value.value + day.slice(value.value.length)));

/** A bound with a time would sort after its own day, and so leave that day out of a range that starts there. */
function dayRange(name: string, range: Range): Range {
  if ([range.prefix, range.low?.value, range.high?.value].some((value) => value && !startsDay(value))) {
    refuseRange(
      name,
      'it is stored as a day',
      "Pass a Date at midnight UTC, a day such as '2026-01-15', or its start, such as '2026-01'",
    );
  }
  return range;
}

/** The range of stored text for an attribute that has one of the library's converters, or none. */
export function dateRange(form: DateForm | undefined, name: string, range: Range): Range {
  if (!form) return range;
  return form === 'day' ? dayRange(name, range) : timeRange(name, range);
}
