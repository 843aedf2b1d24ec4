// The key condition of a query that is given an object, and not a condition.

import { keyTerms } from '../../../builder/key-condition.js';
import { named } from '../../../model/fail.js';
import { allOf, comparisonNode } from '../../../model/grammar/conditions.js';
import { isMapLike, setOwn } from '../../../model/javascript.js';
import type { ConditionNode, ValueNode } from '../../../model/nodes.js';
import { fromSegments } from '../../../model/path.js';
import { conjuncts, subjectOf } from '../../../model/tree.js';
import { isNullOrMissing } from '../../../model/values/compare.js';
import { asRead } from '../../../model/values/item.js';
import { optionalCondition } from '../../../operands/condition.js';
import type { KeySchema, TableConfig } from '../../definition/config.js';
import { derivationOf, templateOf } from '../../definition/derivations.js';
import type { Item } from '../../support/item.js';
import { EXACT, storedAttribute } from '../../support/wire/from-wire.js';
import type { WireItem } from '../../support/wire/to-wire.js';
import { keyPrefix, spanOfPart } from './composed.js';
import { QueryObject } from './query-object.js';
import { type Range, rangeOfTerm, refuseRange } from './range.js';
import { limitToPrefix, requestForSpan, type Span } from './span.js';

/** Which keys a query reads. */
export interface KeySearch {
  readonly condition: ConditionNode | undefined;
  /** Tells which keys are wanted, if the key condition also matches others. */
  readonly test?: ((item: WireItem) => boolean) | undefined;
  /** Whether no key can match, so that nothing need be sent. */
  readonly isEmpty?: boolean;
}

export const equalsTerm = (name: string, value: ValueNode): ConditionNode =>
  comparisonNode(fromSegments([name]), '=', value);

export const partitionTerms = (schema: KeySchema, given: QueryObject): ConditionNode[] =>
  schema.partition.map((name) => equalsTerm(name, given.takeWhole(name)));

/** `key` is the first argument of `query`, and `option` its `range`. */
export function searchOf(
  config: TableConfig,
  schema: KeySchema,
  key: unknown,
  option: ConditionNode | undefined,
): KeySearch {
  if (!isMapLike(key)) return searchOfCondition(key, option);
  const given = new QueryObject(config, schema, key);
  const terms = partitionTerms(schema, given);
  // Sort attributes are taken from the left, up to the first that is not given whole.
  for (const name of schema.sort) {
    if (!isGivenWhole(config, name, given, option)) {
      const sort = sortSearchOf(config, name, given);
      given.checkAllUsed();
      return searchOnSortKey(terms, sort, option);
    }
    terms.push(equalsTerm(name, given.takeWhole(name)));
  }
  given.checkAllUsed();
  return { condition: allOf([...terms, option]) };
}

export function searchOfCondition(key: unknown, option: ConditionNode | undefined): KeySearch {
  const condition = optionalCondition(key);
  return { condition: condition && allOf([condition, option]) };
}

function isGivenWhole(
  config: TableConfig,
  name: string,
  given: QueryObject,
  option: ConditionNode | undefined,
): boolean {
  const derivation = derivationOf(config, name);
  if (given.hasValue(name) || !derivation) return given.hasValue(name);
  // With `pk: 'U#{id}'` and `sk: 'P#{id}'`, `{ id }` gives the whole sort key, unless the query also has a range on
  // `sk`.
  const hasRange =
    given.isUnused(name) ||
    (option && subjectOf(option)[0] === name && !derivation.inputs.some(given.isUnused));
  if (templateOf(config, name)) return !hasRange && derivation.inputs.every(given.hasValue);
  // If `derive` makes `sk` from `id` too, `{ id }` still reads the whole partition. It takes an input of the sort key's
  // own to name one item.
  return derivation.inputs.some(given.asksForSomething);
}

/** What a query's object says of the sort attribute that it does not give whole. */
export interface SortSearch {
  readonly name: string;
  /** The text that every wanted key begins with. */
  readonly start: string;
  /** Whether `start` holds every part, and so is the whole key. */
  readonly isWhole?: boolean;
  /** A range of the attribute itself, as it is stored. */
  readonly range: Range | undefined;
  /** The keys whose next part lies in a range. */
  readonly span?: Span | undefined;
}

export function sortSearchOf(config: TableConfig, name: string, given: QueryObject): SortSearch {
  const template = templateOf(config, name);
  const range = given.takeRange(name);
  if (!template) return { name, start: '', range };
  const inputs: Item = {};
  let count = 0;
  for (const { name: input } of template.parts) {
    const value = given.takeValue(input);
    if (!value) break;
    if (isNullOrMissing(value)) given.refuseObject(`without ${named([input])}`, input);
    setOwn(inputs, input, asRead(value, EXACT));
    count++;
  }
  const start = keyPrefix(template, count, inputs, config.key.names.includes(name));
  const next = template.parts[count];
  const ofPart = next && given.takeRange(next.name);
  return { name, start, isWhole: !next, range, span: ofPart && spanOfPart(template, count, start, ofPart) };
}

/** The sort keys to read. Returns `undefined` if the option `range` can go into the key condition as it is. */
export function spanOf(
  terms: readonly ConditionNode[],
  { name, start, range, span }: SortSearch,
  option: ConditionNode | undefined,
): Span | undefined {
  if ([range, span, option].filter(Boolean).length > 1) {
    refuseRange(name, 'the query has a second one, in its object or in the option range', 'Keep one of them');
  }
  if (!start && !range && !span) return undefined;
  if (!option) return span ?? { range: limitToPrefix(name, range ?? {}, start) };
  // If the option is not a single range on this attribute, the checks of a key condition deal with it.
  const [term, another] = conjuncts(option);
  if (!term || another || !keyTerms(allOf([...terms, option]) as ConditionNode).has(name)) return undefined;
  return { range: limitToPrefix(name, rangeOfTerm(term), start) };
}

/** `terms` give the attributes before the one that is searched. */
export function searchOnSortKey(
  terms: readonly ConditionNode[],
  sort: SortSearch,
  option: ConditionNode | undefined,
): KeySearch {
  const span = spanOf(terms, sort, option);
  if (!span) return { condition: allOf([...terms, option]) };
  const { term, test, isEmpty } = requestForSpan(sort.name, span);
  return {
    condition: allOf([...terms, term]),
    test: test && ((item) => passes(test, storedAttribute(item)(sort.name))),
    isEmpty,
  };
}

const passes = (test: (value: ValueNode) => boolean, value: ValueNode | undefined): boolean =>
  value !== undefined && test(value);
