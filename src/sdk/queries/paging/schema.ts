// Checks a query or a scan against the key schema of what it reads.

import { checkFilter, type KeyTerm, keyTerms } from '../../../builder/key-condition.js';
import { clip, fail, named } from '../../../model/fail.js';
import type { ConditionNode } from '../../../model/nodes.js';
import type { KeySchema, TableConfig } from '../../definition/config.js';
import { derivationOf, fieldsFor } from '../../definition/derivations.js';
import { checkKeyValues, tableOrIndex } from '../../definition/key-schema.js';
import { searchAdvice } from '../key-condition/query-object.js';

/** A local index has the table's partition key and one sort key. A global one may have those too. */
export const canBeLocal = ({ key }: TableConfig, { partition, sort }: KeySchema): boolean =>
  partition.length === 1 && partition[0] === key.partition[0] && sort.length === 1;

export function schemaFor(
  config: TableConfig,
  index: string | undefined,
  consistentRead: boolean | undefined,
): KeySchema {
  if (index === undefined) return config.key;
  const schema = config.indexes.get(index);
  if (!schema) {
    const declared = [...config.indexes.keys()].join(', ');
    fail(
      'invalid-key',
      `read the index ${clip(String(index))}, which is not declared`,
      `Declare it with index(name, partition, sort)${declared && `, or use one of ${declared}`}`,
    );
  }
  if (consistentRead && !canBeLocal(config, schema)) {
    fail(
      'unused-part',
      `read the global index ${index} consistently, which DynamoDB cannot do`,
      'Leave consistentRead out',
    );
  }
  return schema;
}

interface KeyConditionFault {
  readonly name: string;
  readonly problem: string;
  readonly remedy: string;
}

/** How to query by an input of a derived key attribute, if `name` is one. */
function adviceForInput(
  config: TableConfig,
  schema: KeySchema,
  name: string,
  { isRange, values }: KeyTerm,
): string | undefined {
  const derived = schema.names.find((each) => derivationOf(config, each)?.inputs.includes(name));
  if (derived === undefined) return undefined;
  if (isRange && schema.sort.includes(derived)) return searchAdvice(config, derived, name, values[0]);
  return `Give the query an object, as in query({ ${[...new Set([...fieldsFor(config, schema.partition), name])].join(', ')} })`;
}

/** The first rule of a key schema that the terms break. */
function keyConditionFault(
  config: TableConfig,
  schema: KeySchema,
  terms: ReadonlyMap<string, KeyTerm>,
): KeyConditionFault | undefined {
  const owner = tableOrIndex(schema);
  for (const [name, term] of terms) {
    if (schema.names.includes(name)) continue;
    const problem = `use ${named([name])} in a key condition: the key of ${owner} is ${schema.names.join(', ')}`;
    return { name, problem, remedy: adviceForInput(config, schema, name, term) ?? 'Move it to the filter' };
  }
  const used = schema.names.slice(0, Math.max(terms.size, schema.partition.length));
  for (const [position, name] of used.entries()) {
    const term = terms.get(name);
    const isPartition = position < schema.partition.length;
    if (isPartition && (!term || term.isRange)) {
      return {
        name,
        problem: `query ${owner} without eq on its partition key ${named([name])}`,
        remedy: 'Use eq on it, or scan with a filter',
      };
    }
    if (!term) {
      return {
        name,
        problem: `skip the sort attribute ${named([name])} of ${owner}, and use a later one`,
        remedy: 'Add eq on it, since sort attributes are used from the left',
      };
    }
    if (term.isRange && position < used.length - 1) {
      return {
        name,
        problem: `use a range on ${named([name])} before another sort attribute of ${owner}`,
        remedy: 'Use eq on it, since only the last one may have a range',
      };
    }
  }
  return undefined;
}

export function checkKeyCondition(
  config: TableConfig,
  schema: KeySchema,
  keyCondition: ConditionNode | undefined,
  filter: ConditionNode | undefined,
): void {
  if (!keyCondition) {
    fail(
      'invalid-key-condition',
      'query without a key condition',
      `Pass eq on ${schema.partition.join(' and ')}, or use scan()`,
    );
  }
  const terms = keyTerms(keyCondition);
  const fault = keyConditionFault(config, schema, terms);
  if (fault) {
    const fitting = [config.key, ...config.indexes.values()].find(
      (other) => !keyConditionFault(config, other, terms),
    );
    fail('invalid-key-condition', fault.problem, fitting ? adviceToUse(fitting) : fault.remedy, [fault.name]);
  }
  // BETWEEN has two values.
  for (const end of [0, -1]) {
    checkKeyValues(schema, (name) => terms.get(name)?.values.at(end), 'invalid-key-condition');
  }
  if (filter) checkFilter(filter, new Set(schema.names));
}

const adviceToUse = ({ index }: KeySchema): string =>
  index === undefined
    ? "It fits the table's own key, so leave the option index out"
    : `It fits the index ${index}, so pass { index: '${index}' }`;
