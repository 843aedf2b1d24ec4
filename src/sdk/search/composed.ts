// The stored keys whose next part lies in a range, for a sort key of `compose` whose first parts are known.

import { fail, named } from '../../model/fail.js';
import { MAX_SORT_KEY_BYTES } from '../../model/limits.js';
import type { NumberNode, StringNode, ValueNode } from '../../model/nodes.js';
import { compare } from '../../model/values/compare.js';
import { toScaled } from '../../model/values/decimal.js';
import { stringNode } from '../../model/values/make.js';
import type { Part, Template } from '../definition/config.js';
import type { Item } from '../extensions/extension.js';
import { inCaseOf, spellParts } from '../rules/derived/template.js';
import { areInOrder, type Bound, isInRange, type Range, refuseRange } from './range.js';
import { NOTHING, type Span, textBound, withinStart } from './span.js';
import { prefixesOf, textAfter } from './text.js';

/** The start of every key that has these first `count` parts. */
export function knownStart(template: Template, count: number, inputs: Item, isTableKey: boolean): string {
  const text = spellParts(template, count, inputs, isTableKey);
  return count < template.parts.length ? startInCase(template, text) : inCaseOf(template, text);
}

/** A capital sigma is the one letter whose lower case depends on what follows it. */
function startInCase(template: Template, text: string): string {
  const start = inCaseOf(template, text);
  if (inCaseOf(template, `${text}a`).startsWith(start)) return start;
  return fail(
    'invalid-key-condition',
    `search ${named([template.attribute])} by a start that ends in Σ, whose lower case depends on the rest of the key`,
    'Give it in lower case, and search once with σ and once with ς',
    [template.attribute],
  );
}

/** `range` is one for the part at `position`, and `start` is the key up to that part. */
export function spanOfPart(template: Template, position: number, start: string, range: Range): Span {
  const part = template.parts[position] as Part;
  const isLast = position === template.parts.length - 1;
  const after = inCaseOf(template, part.after);
  const spelt = part.width ? paddedRange(part.name, part.width, range) : textRange(template, part, range);
  if (!spelt || !areInOrder(spelt.low, spelt.high)) return { range: NOTHING };
  const [prefix, low, high] = [spelt.prefix, spelt.low?.value, spelt.high?.value].map(
    (value) => (value as StringNode | undefined)?.value,
  );
  if (prefix === undefined && low === undefined && high === undefined)
    return { range: { prefix: stringNode(start) } };

  /** Where the part ends in what follows `start`, or -1 if the key is not of this template. */
  function endIn(rest: string): number {
    if (part.width) return rest.startsWith(after, part.width) ? part.width : -1;
    if (!isLast) return rest.indexOf(after);
    return rest.endsWith(after) ? rest.length - after.length : -1;
  }
  const test = (key: ValueNode): boolean => {
    if (key.type !== 'S' || !key.value.startsWith(start)) return false;
    const rest = key.value.slice(start.length);
    return endIn(rest) >= 0 && isInRange(spelt, stringNode(rest.slice(0, endIn(rest))));
  };
  if (prefix !== undefined) return { range: { prefix: stringNode(start + prefix) }, test };

  const endsKey = isLast && !after;
  const from = spelt.low && textBound(start + low, spelt.low.isIncluded || !endsKey);
  let to = spelt.high && textBound(start + high, spelt.high.isIncluded);
  if (high !== undefined && !endsKey) {
    // The text after a value may sort above the rest of a longer value: 'a#' is above 'a b'. So every start of the
    // upper bound that is itself in the range has to be covered, with all that may follow it.
    const values = part.width
      ? [high]
      : prefixesOf(high, MAX_SORT_KEY_BYTES).filter((each) => isInRange(spelt, stringNode(each)));
    for (const value of values)
      to = higher(
        to,
        isLast ? textBound(start + value + after, true) : textBound(textAfter(start + value + after), false),
      );
  }
  return { range: withinStart(template.attribute, from || to ? { low: from, high: to } : {}, start), test };
}

/** Of two upper bounds. One that is absent lies above all keys. */
function higher(first: Bound | undefined, second: Bound | undefined): Bound | undefined {
  if (!first || !second) return undefined;
  const order = compare(first.value, second.value);
  return order > 0 || (order === 0 && first.isIncluded) ? first : second;
}

function textRange(template: Template, { name }: Part, { prefix, low, high }: Range): Range {
  function textOf(value: ValueNode): string {
    if (value.type === 'S') return value.value;
    return refuseRange(
      name,
      `in ${named([template.attribute])} it sorts as text, where 10 comes before 9`,
      `Pass strings; for whole numbers, pad the part, as in {${name}:8}`,
    );
  }
  const inCase = (bound: Bound | undefined): Bound | undefined =>
    bound && textBound(inCaseOf(template, textOf(bound.value)), bound.isIncluded);
  return {
    prefix: prefix && stringNode(startInCase(template, textOf(prefix))),
    low: inCase(low),
    high: inCase(high),
  };
}

/** The first and the last whole number that are in the range and fit the width, as they are spelt. Returns `undefined` if none is. */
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
  const spelt = (whole: bigint): Bound | undefined => textBound(`${whole}`.padStart(width, '0'), true);
  return {
    low: from > 0n ? spelt((from + one - 1n) / one) : undefined,
    high: to < largest ? spelt(to / one) : undefined,
  };
}
