// The key condition of a query that is given the values of a key.

import { fail, named } from '../../model/fail.js';
import { allOf, comparisonNode } from '../../model/grammar/conditions.js';
import type { ConditionNode } from '../../model/nodes.js';
import { fromSegments } from '../../model/path.js';
import { captureItem } from '../../model/values/item.js';
import type { KeySchema, TableConfig } from '../definition/config.js';
import { ownerOf } from '../definition/key-schema.js';
import { derivationOf, derivedValue, describeKeyInputs, isAbsent } from '../rules/derived/derivation.js';

/** They hold the partition key and may hold the sort key, each attribute itself or by its inputs. */
export function conditionOfValues(
  config: TableConfig,
  schema: KeySchema,
  values: object,
): ConditionNode | undefined {
  const { entries } = captureItem(config.mapper.keys.toStored(values));
  const unused = new Set(entries.keys());
  const terms: ConditionNode[] = [];
  for (const name of schema.names) {
    const derivation = entries.has(name) ? undefined : derivationOf(config, name);
    const sources = derivation?.inputs ?? [name];
    // A sort key that follows from the partition's own values is not asked for by them.
    const isNextAndGiven = entries.has(name) && schema.names[terms.length] === name;
    const isAsked =
      schema.partition.includes(name) || isNextAndGiven || sources.some((each) => unused.has(each));
    if (!isAsked) continue;
    const missing = (derivation?.required ?? sources).find((each) => isAbsent(entries.get(each)));
    if (missing !== undefined) misfit(config, schema, `without ${named([missing])}`, missing);
    const value = derivation
      ? derivedValue(config, derivation, (each) => entries.get(each))
      : entries.get(name);
    if (!value) {
      fail(
        'invalid-key-condition',
        `query ${ownerOf(schema)} by values for which derive() gives no ${named([name])}`,
        'Such items are not in it, so use another index or a filter',
        [name],
      );
    }
    terms.push(comparisonNode(fromSegments([name]), '=', value));
    for (const each of sources) unused.delete(each);
  }
  const [extra] = unused;
  return extra === undefined ? allOf(terms) : misfit(config, schema, `by ${named([extra])}`, extra);
}

function misfit(config: TableConfig, schema: KeySchema, how: string, name: string): never {
  const sort = schema.sort.length ? `, and if you like ${describeKeyInputs(config, schema.sort)}` : '';
  fail(
    'invalid-key-condition',
    `query ${ownerOf(schema)} ${how}`,
    `Pass ${describeKeyInputs(config, schema.partition)}${sort}; for a part of the sort key use range, and for the rest filter`,
    [name],
  );
}
