// For a sort key of `compose` whose first parts are given: works out the stored keys whose next part lies in a range.

import { fail, named } from '../../../model/fail.js';
import { MAX_SORT_KEY_BYTES } from '../../../model/limits.js';
import type { NumberNode, ValueNode } from '../../../model/nodes.js';
import { toScaled } from '../../../model/values/decimal.js';
import { stringNode } from '../../../model/values/make.js';
import { utf8Length } from '../../../model/values/utf8.js';
import type { Part, Template } from '../../definition/config.js';
import { applyCase, fillParts, firstPartOf, type PartEnd } from '../../definition/template.js';
import type { Item } from '../../support/item.js';
import {
  areInOrder,
  type Bound,
  holdsEverything,
  isInRange,
  type Range,
  refuseRange,
  withAliases,
} from './range.js';
import { limitToPrefix, NOTHING, type Span, textBound, textOf, widerBound } from './span.js';
import { prefixesOf, textAfter } from './text.js';

/** The start of every key that has these first `count` parts. */
export function keyPrefix(template: Template, count: number, inputs: Item, isTableKey: boolean): string {
  const text = fillParts(template, count, inputs, isTableKey);
  return count < template.parts.length ? startWithCase(template, text) : applyCase(template, text);
}

/** A capital sigma is the one letter whose lower case depends on what follows it. */
function startWithCase(template: Template, text: string): string {
  const start = applyCase(template, text);
  if (applyCase(template, `${text}a`).startsWith(start)) return start;
  return fail(
    'invalid-key-condition',
    `search ${named([template.attribute])} by a start that ends in Σ, whose lower case depends on the rest of the key`,
    'Give it in lower case, and search once with σ and once with ς',
    [template.attribute],
  );
}

/** Where a part stands in the keys that a query searches. */
interface PartPosition extends PartEnd {
  /** The key up to the part. */
  readonly start: string;
}

/** `range` is one for the part at `position`, and `start` is the key up to that part. */
export function spanOfPart(template: Template, position: number, start: string, range: Range): Span {
  const part = template.parts[position] as Part;
  const asText = part.width ? paddedRange(part.name, part.width, range) : textRange(template, part, range);
  if (!asText || !areInOrder(asText.low, asText.high) || utf8Length(start) > MAX_SORT_KEY_BYTES)
    return { range: NOTHING };
  if (holdsEverything(asText)) return { range: { prefix: stringNode(start) } };
  const read = withAliases(asText);
  const { prefix, low, high } = read;

  const isLast = position === template.parts.length - 1;
  const place = { start, width: part.width, after: applyCase(template, part.after), isLast };
  const test = (key: ValueNode): boolean => {
    const value = key.type === 'S' ? partIn(key.value, place) : undefined;
    return value !== undefined && isInRange(asText, stringNode(value));
  };
  if (prefix) return { range: { prefix: stringNode(start + textOf(prefix)) }, test };
  // For `{ gt: 'a' }`, the key `a#1` lies between those of `a b` and `ab`. So the keys of an excluded bound are read
  // too, and then tested. Only a part that ends the key needs no such test.
  const from = low && textBound(start + textOf(low.value), low.isIncluded || !endsKey(place));
  const to = high && upperBound(place, high, read);
  return { range: limitToPrefix(template.attribute, { low: from, high: to }, start), test };
}

const endsKey = ({ isLast, after }: PartPosition): boolean => isLast && !after;

/** The text of the part in a key, or `undefined` if the key is not of this template. */
const partIn = (key: string, place: PartPosition): string | undefined =>
  key.startsWith(place.start) ? firstPartOf(key.slice(place.start.length), place) : undefined;

/**
 * The separator after a value may sort above the rest of a longer value: 'a#' is above 'a b'. So the bound has to cover
 * every prefix of `high` that is itself in the range, with all that may follow it.
 */
function upperBound(place: PartPosition, high: Bound, range: Range): Bound | undefined {
  const { start, width, after, isLast } = place;
  const text = textOf(high.value);
  const own = textBound(start + text, high.isIncluded);
  if (endsKey(place)) return own;
  return (width ? [text] : prefixesOf(text, MAX_SORT_KEY_BYTES))
    .filter((value) => isInRange(range, stringNode(value)))
    .map((value) =>
      isLast ? textBound(start + value + after, true) : textBound(textAfter(start + value + after), false),
    )
    .reduce((highest, next) => widerBound(highest, next, 1), own);
}

function textRange(template: Template, { name }: Part, { prefix, low, high }: Range): Range {
  function checkedText(value: ValueNode): string {
    if (value.type === 'S') return value.value;
    return refuseRange(
      name,
      `in ${named([template.attribute])} it sorts as text, where 10 comes before 9`,
      `Pass strings; for whole numbers, pad the part, as in {${name}:8}`,
    );
  }
  const asText = (value: ValueNode): ValueNode => stringNode(applyCase(template, checkedText(value)));
  const inCase = (bound: Bound | undefined): Bound | undefined =>
    bound && { ...bound, value: asText(bound.value), alias: bound.alias && asText(bound.alias) };
  return {
    prefix: prefix && stringNode(startWithCase(template, checkedText(prefix))),
    low: inCase(low),
    high: inCase(high),
  };
}

/**
 * The first and the last whole number that are in the range and fit the width, as padded text. Returns `undefined` if
 * there is none.
 */
function paddedRange(name: string, width: number, { prefix, low, high }: Range): Range | undefined {
  if (prefix || [low, high].some((bound) => bound && bound.value.type !== 'N')) {
    refuseRange(name, 'it is a padded number', 'Pass numbers to gt, ge, lt or le');
  }
  const one = toScaled(1);
  // In units of `toScaled`, a bound that is not included is one unit further in.
  const inner = ({ value, isIncluded }: Bound, step: bigint): bigint =>
    toScaled((value as NumberNode).value) + (isIncluded ? 0n : step);
  const largest = (10n ** BigInt(width) - 1n) * one;
  const [from, to] = [low ? inner(low, 1n) : 0n, high ? inner(high, -1n) : largest];
  if (to < 0n || from > largest) return undefined;
  const asText = (whole: bigint): Bound | undefined => textBound(`${whole}`.padStart(width, '0'), true);
  return {
    low: from > 0n ? asText((from + one - 1n) / one) : undefined,
    high: to < largest ? asText(to / one) : undefined,
  };
}
