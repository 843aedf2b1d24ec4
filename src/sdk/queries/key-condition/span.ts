// The part of a sort key that a query reads. DynamoDB takes one bound, two that are included, or a prefix. Where
// that cannot say what the caller asked for, the query reads slightly more and tests each key.

import { betweenNode, comparisonNode } from '../../../model/grammar/conditions.js';
import { MAX_SORT_KEY_BYTES } from '../../../model/limits.js';
import type { ConditionNode, PathNode, StringNode, ValueNode } from '../../../model/nodes.js';
import { fromSegments } from '../../../model/path.js';
import { TYPE_NAMES } from '../../../model/types.js';
import { compare, equal } from '../../../model/values/compare.js';
import { stringNode } from '../../../model/values/make.js';
import {
  areInOrder,
  type Bound,
  included,
  isInRange,
  type Range,
  refuseRange,
  withAliases,
} from './range.js';
import { prefixesOf, textAfter } from './text.js';

export interface Span {
  /** It holds every stored value that is wanted. */
  readonly range: Range;
  /** Tells which of the values in `range` are wanted, unless they all are. */
  readonly test?: ((value: ValueNode) => boolean) | undefined;
}

/** No key is below the empty text. */
export const NOTHING: Range = { high: { value: /* @__PURE__ */ stringNode(''), isIncluded: false } };

export const textBound = (text: string | undefined, isIncluded: boolean): Bound | undefined =>
  text === undefined ? undefined : { value: stringNode(text), isIncluded };

export const textOf = (value: ValueNode): string => (value as StringNode).value;

/** The part of a range of text that begins with `start`. */
export function limitToPrefix(name: string, range: Range, start: string): Range {
  const { prefix, low, high } = range;
  if (!start) return range;
  const given = prefix ?? (low ?? high)?.value;
  if (!given) return { prefix: stringNode(start) };
  if (given.type !== 'S')
    refuseRange(name, `it has ${TYPE_NAMES[given.type]}, and the key is composed as text`, 'Pass strings');
  if (prefix) {
    if (textOf(prefix).startsWith(start)) return range;
    return start.startsWith(textOf(prefix)) ? { prefix: stringNode(start) } : NOTHING;
  }
  const outer = { low: included(stringNode(start)), high: textBound(textAfter(start), false) };
  return {
    low: low && compare(low.value, outer.low.value) >= 0 ? low : outer.low,
    high: high && (!outer.high || compare(high.value, outer.high.value) < 0) ? high : outer.high,
  };
}

/** Widens a range to bounds that DynamoDB accepts. It refuses a bound that is empty, or longer than a key. */
function sendableRange({ low, high }: Range): Range {
  const isTooLong = (bound: Bound): boolean =>
    bound.value.type === 'S' && bound.value.size > MAX_SORT_KEY_BYTES;
  // One byte is kept free, since the text after a prefix may be that much longer.
  const shortened = ({ value }: Bound): string =>
    prefixesOf(textOf(value), MAX_SORT_KEY_BYTES - 1).at(-1) as string;
  return {
    low: low && isTooLong(low) ? textBound(shortened(low), true) : low?.value.size ? low : undefined,
    high: high && isTooLong(high) ? textBound(textAfter(shortened(high)), false) : high,
  };
}

/** What a span adds to a query. */
export interface SpanRequest {
  readonly term: ConditionNode | undefined;
  readonly test: Span['test'];
  /** Whether no key can lie in it. */
  readonly isEmpty: boolean;
}

export function requestForSpan(name: string, { range, test }: Span): SpanRequest {
  const path = fromSegments([name]);
  const { prefix } = range;
  if (prefix && prefix.size <= MAX_SORT_KEY_BYTES) {
    return {
      term: prefix.size ? comparisonNode(path, 'begins_with', prefix) : undefined,
      test,
      isEmpty: false,
    };
  }
  if (prefix || range.high?.value.size === 0 || !areInOrder(range.low, range.high))
    return { term: undefined, test, isEmpty: true };

  const { low, high } = sendableRange(withAliases(range));
  const isWidened =
    low !== range.low ||
    high !== range.high ||
    low?.alias ||
    high?.alias ||
    (low && high && !(low.isIncluded && high.isIncluded));
  return {
    term: termFor(path, low, high),
    test: isWidened ? (value) => isInSpan({ range, test }, value) : test,
    isEmpty: false,
  };
}

function termFor(path: PathNode, low: Bound | undefined, high: Bound | undefined): ConditionNode | undefined {
  if (low && high)
    return equal(low.value, high.value)
      ? comparisonNode(path, '=', low.value)
      : betweenNode(path, low.value, high.value);
  if (low) return comparisonNode(path, low.isIncluded ? '>=' : '>', low.value);
  return high && comparisonNode(path, high.isIncluded ? '<=' : '<', high.value);
}

export const isInSpan = ({ range, test }: Span, value: ValueNode): boolean =>
  isInRange(range, value) && (test?.(value) ?? true);

/** The narrowest range of text that holds all these. */
export function rangeAround(ranges: readonly Range[]): Range {
  const boundsOf = (range: Range): Range =>
    range.prefix
      ? { low: included(range.prefix), high: textBound(textAfter(textOf(range.prefix)), false) }
      : range;
  const [first = NOTHING, ...others] = ranges.filter((range) => range !== NOTHING);
  return others.reduce((around, next) => {
    const [a, b] = [boundsOf(around), boundsOf(next)];
    return { low: widerBound(a.low, b.low, -1), high: widerBound(a.high, b.high, 1) };
  }, first);
}

/**
 * The higher of two upper bounds, or with `side` -1 the lower of two lower bounds. A missing bound lies beyond all
 * keys.
 */
export function widerBound(
  first: Bound | undefined,
  second: Bound | undefined,
  side: 1 | -1,
): Bound | undefined {
  if (!first || !second) return undefined;
  const order = compare(first.value, second.value) * side;
  return order > 0 || (order === 0 && first.isIncluded) ? first : second;
}
