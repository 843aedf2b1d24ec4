// DynamoDB compares the text of an `isoDate`, which gives the order in time only for one spelling and four-digit years.

import { stringNode } from '../../../model/values/make.js';
import { parseIsoDate } from '../../mapping/dates.js';
import { type Bound, type Range, refuseRange } from './range.js';

const LENGTH_TO_SECONDS = '2026-01-01T00:00:00'.length;

/**
 * A prefix of the stored text, such as `'2026-01'`, stays as it is. Any other time is written as `isoDate` stores it.
 */
function asStored(bound: Bound | undefined): Bound | undefined {
  if (bound?.value.type !== 'S') return bound;
  const text = bound.value.value;
  const stored = parseIsoDate(text)?.toISOString();
  if (stored === undefined || stored.startsWith(text)) return bound;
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

export function dateRange(name: string, range: Range): Range {
  const [low, high] = [asStored(range.low), asStored(range.high)];
  if (isPastYear9999(low) && !isPastYear9999(high)) {
    refuseRange(
      name,
      'it starts past the year 9999, where dates do not sort by time',
      'Pass an earlier date',
    );
  }
  return { prefix: range.prefix, low, high: isPastYear9999(high) && !isPastYear9999(low) ? undefined : high };
}
