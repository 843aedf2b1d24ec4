// A range of values, as a query's object or its `range` option gives it.

import { holds } from '../../../evaluate/condition.js';
import { fail, named } from '../../../model/fail.js';
import { comparisonNode } from '../../../model/grammar/conditions.js';
import { describe, isEmptySet, isPlainObject } from '../../../model/javascript.js';
import type { ConditionNode, ValueNode } from '../../../model/nodes.js';
import { fromSegments } from '../../../model/path.js';
import { childrenOf } from '../../../model/tree.js';
import { isScalarType, TYPE_NAMES } from '../../../model/types.js';
import { capture } from '../../../model/values/capture.js';
import { compare, equal } from '../../../model/values/compare.js';
import type { Item } from '../../support/item.js';

export interface Bound {
  readonly value: ValueNode;
  readonly isIncluded: boolean;
  /** Another spelling of the same value, under which another tool may have stored it. */
  readonly alias?: ValueNode | undefined;
}

/** It has a prefix or bounds, and never both. Without any, it holds every value. */
export interface Range {
  readonly prefix?: ValueNode | undefined;
  readonly low?: Bound | undefined;
  readonly high?: Bound | undefined;
}

const OPERATORS = ['gt', 'ge', 'lt', 'le', 'beginsWith'];

export const hasOnlyOperators = (given: unknown): boolean =>
  isPlainObject(given) && Object.keys(given).every((name) => name === 'eq' || OPERATORS.includes(name));

export const holdsEverything = ({ prefix, low, high }: Range): boolean => !prefix && !low && !high;

export function refuseRange(name: string, reason: string, remedy: string): never {
  fail('invalid-key-condition', `use this range on ${named([name])}: ${reason}`, remedy, [name]);
}

/**
 * The value of `{ eq: value }`, in its stored form. It may come from a client, so it must not turn into a range or into
 * nothing.
 */
export function valueOfEq(
  name: string,
  { eq, ...others }: Item,
  toStored: (value: unknown) => unknown,
): unknown {
  if (Object.values(others).some((value) => value !== undefined)) refuseForm(name);
  const stored = hasOnlyOperators(eq) || Array.isArray(eq) ? undefined : toStored(eq);
  if (stored !== undefined && stored !== null && !isEmptySet(stored)) return stored;
  return fail(
    'invalid-key-condition',
    `use ${describe(eq)} for eq on ${named([name])}`,
    'Pass the one value to look for',
    [name],
  );
}

function refuseForm(name: string): never {
  refuseRange(
    name,
    'it has none of the forms of a range',
    'Pass gt or ge, lt or le, or one of each; or beginsWith or eq alone',
  );
}

/** `toStored` gives a bound the stored form of the attribute. A bound that is `undefined` is left out. */
export function parseRange(name: string, given: Item, toStored: (value: unknown) => unknown): Range {
  const [gt, ge, lt, le, prefix] = OPERATORS.map((operator) => {
    const value = given[operator];
    if (value === undefined) return undefined;
    // A prefix of the stored text is not a value that a converter could encode.
    return capture(operator === 'beginsWith' && typeof value === 'string' ? value : toStored(value), [name]);
  });
  const [low, high] = [gt ?? ge, lt ?? le];
  if (!hasOnlyOperators(given) || (gt && ge) || (lt && le) || (prefix && (low || high))) refuseForm(name);
  const types = [...new Set([low, high, prefix].flatMap((value) => value?.type ?? []))];
  if (types.length > 1 || !types.every(isScalarType) || prefix?.type === 'N') {
    refuseRange(
      name,
      `it has ${types.map((type) => TYPE_NAMES[type]).join(' and ')}`,
      'Pass strings, binaries or numbers of one type, and no number to beginsWith',
    );
  }
  return {
    prefix,
    low: low && { value: low, isIncluded: !gt },
    high: high && { value: high, isIncluded: !lt },
  };
}

/** `term` is one that `keyTerms` has accepted. */
export function rangeOfTerm(term: ConditionNode): Range {
  const values = childrenOf(term).filter((node) => node.kind === 'value');
  const [first, last] = [values[0], values.at(-1)] as [ValueNode, ValueNode];
  if (term.kind === 'begins_with') return { prefix: first };
  if (term.kind === '=' || term.kind === 'BETWEEN') return { low: included(first), high: included(last) };
  const bound = { value: first, isIncluded: term.kind.endsWith('=') };
  const isValueOnLeft = childrenOf(term)[0] === first;
  return term.kind.startsWith('<') === isValueOnLeft ? { low: bound } : { high: bound };
}

export const included = (value: ValueNode): Bound => ({ value, isIncluded: true });

/** Whether a value may lie between these two. */
export function areInOrder(low: Bound | undefined, high: Bound | undefined): boolean {
  if (!low || !high) return true;
  const order = compare(low.value, high.value);
  return order < 0 || (order === 0 && low.isIncluded && high.isIncluded);
}

export function isInRange({ prefix, low, high }: Range, value: ValueNode): boolean {
  if (prefix)
    return !prefix.size || holds(comparisonNode(fromSegments(['key']), 'begins_with', prefix), () => value);
  const seenBy = (bound: Bound | undefined): Bound =>
    included(bound && equal(bound.alias, value) ? bound.value : value);
  return areInOrder(low, seenBy(low)) && areInOrder(seenBy(high), high);
}

/** The range to read, which also covers the alias of each included bound. */
export function withAliases({ prefix, low, high }: Range): Range {
  const widened = (bound: Bound | undefined, side: 1 | -1): Bound | undefined =>
    bound?.alias && bound.isIncluded && compare(bound.alias, bound.value) * side > 0
      ? included(bound.alias)
      : bound;
  return { prefix, low: widened(low, -1), high: widened(high, 1) };
}
