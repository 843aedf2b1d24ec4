// A collection's query by the first inputs of the sort key. Each member works out its own keys, and one query reads
// from the lowest of them to the highest.

import { clip, fail, named } from '../../../model/fail.js';
import { allOf } from '../../../model/grammar/conditions.js';
import { pick } from '../../../model/javascript.js';
import type { ConditionNode } from '../../../model/nodes.js';
import { stringNode } from '../../../model/values/make.js';
import type { KeySchema, TableConfig } from '../../definition/config.js';
import { templateOf } from '../../definition/derivations.js';
import { isOfKind } from '../../rules/kinds.js';
import type { Item } from '../../support/item.js';
import { storedAttribute } from '../../support/wire/from-wire.js';
import { type KeySearch, sortSearchOf, spanOf } from '../key-condition/key-values.js';
import { QueryObject } from '../key-condition/query-object.js';
import { included, isInRange } from '../key-condition/range.js';
import { isInSpan, NOTHING, rangeAround, requestForSpan, type Span } from '../key-condition/span.js';
import type { Member } from './members.js';

/** The names of the parts of a member's template for this attribute, from the left. */
export const partNames = (config: TableConfig, attribute: string | undefined): string[] =>
  (attribute === undefined ? undefined : templateOf(config, attribute))?.parts.map(({ name }) => name) ?? [];

/** A query that gives parts of the sort attribute `name`. */
export interface PartsQuery {
  readonly schema: KeySchema;
  readonly name: string;
  /** Its whole object. */
  readonly values: Item;
  /** The names in `values` that are there for the sort key alone. */
  readonly inputs: readonly string[];
  /** The terms of the partition key. */
  readonly terms: readonly ConditionNode[];
  readonly option: ConditionNode | undefined;
}

export function searchByParts(members: readonly Member[], query: PartsQuery): KeySearch {
  checkTemplatesAgree(members, query);
  const spans = members.map(({ config }) => ({ config, span: spanOfMember(config, query) }));
  const { term, isEmpty } = requestForSpan(query.name, {
    range: rangeAround(spans.map(({ span }) => span.range)),
  });
  return {
    condition: allOf([
      ...query.terms,
      term,
      spans.some(({ span }) => span === ANY) ? query.option : undefined,
    ]),
    isEmpty,
    test(item) {
      const key = storedAttribute(item)(query.name);
      // An index may not hold the item's kind. Its whole item is then tested again.
      const owner = spans.find(({ config }) => isOfKind(config, item));
      return key !== undefined && (owner ? [owner] : spans).some(({ span }) => isInSpan(span, key));
    },
  };
}

const ANY: Span = { range: {} };

function spanOfMember(
  config: TableConfig,
  { schema, name, values, inputs, terms, option }: PartsQuery,
): Span {
  const given = new QueryObject(config, schema, pick(values, [name, ...partNames(config, name)]));
  const sort = sortSearchOf(config, name, given);
  given.checkAllUsed([name, ...inputs]);
  const span = spanOf(terms, sort, option) ?? ANY;
  if (!sort.isWhole) return span;
  const key = stringNode(sort.start);
  return { range: isInRange(span.range, key) ? { low: included(key), high: included(key) } : NOTHING };
}

/** Up to the last part that the query gives, all members must have the same template. */
function checkTemplatesAgree(members: readonly Member[], { name, inputs }: PartsQuery): void {
  function startOf({ config }: Member): string | undefined {
    const positions = inputs.map((input) => partNames(config, name).indexOf(input));
    const template = templateOf(config, name);
    if (!template || positions.includes(-1)) return undefined;
    const parts = template.parts.slice(0, Math.max(...positions) + 1);
    const between = parts.slice(0, -1).map(({ after }) => after);
    return JSON.stringify([
      template.start,
      template.lowerCase,
      between,
      parts.map((part) => [part.name, part.width]),
    ]);
  }
  const starts = members.map(startOf);
  const usual = starts.find((start) => start !== undefined);
  const other = members.find((_, i) => starts[i] === undefined || starts[i] !== usual);
  if (!other) return;
  fail(
    'invalid-key-condition',
    `query a collection by ${inputs.map((input) => named([input])).join(' and ')}: the ${named([name])} of ${clip(other.kind)} does not start as that of the other members does`,
    'Make a collection of the members whose templates agree that far',
    inputs.slice(0, 1),
  );
}
