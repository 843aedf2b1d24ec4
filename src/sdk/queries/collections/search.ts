// The one query that reads a partition for all members of a collection.

import { clip, fail } from '../../../model/fail.js';
import { allOf } from '../../../model/grammar/conditions.js';
import { isXspecError, unlessRefused } from '../../../model/is-error.js';
import { isMapLike, omit, pick } from '../../../model/javascript.js';
import type { ConditionNode } from '../../../model/nodes.js';
import { attributesOf } from '../../../model/values/item.js';
import type { KeySchema, TableConfig } from '../../definition/config.js';
import { derivationOf, fieldsFor, templateOf } from '../../definition/derivations.js';
import { partsOf } from '../../definition/template.js';
import type { Item } from '../../support/item.js';
import { looksSame } from '../../support/objects.js';
import { keyPrefix } from '../key-condition/composed.js';
import {
  equalsTerm,
  type KeySearch,
  partitionTerms,
  searchOfCondition,
  searchOnSortKey,
} from '../key-condition/key-values.js';
import { QueryObject } from '../key-condition/query-object.js';
import { rangeOfTerm } from '../key-condition/range.js';
import { commonPrefix } from '../key-condition/text.js';
import { type Member, type Members, schemaIn } from './members.js';
import { partNames, searchByParts } from './parts.js';

export function collectionSearch(
  members: Members,
  schema: KeySchema,
  key: unknown,
  option: ConditionNode | undefined,
): KeySearch {
  if (!isMapLike(key)) return searchOfCondition(key, option);
  const values = attributesOf(key);
  const readers = members.filter(({ config }) => isInIndex(config, schema));
  try {
    return searchOfReaders(readers, schema, values, option);
  } catch (error) {
    const fewer = isXspecError(error) && unlessRefused(() => readersOfPartition(readers, schema, values));
    if (!fewer || fewer.length === readers.length) throw error;
    return searchOfReaders(fewer, schema, values, option);
  }
}

/**
 * Orders declare an index with the partition `SHOP#{shop}`, and staff only compose its keys, as `STAFF#{shop}`. A query by
 * `shop` then means the orders. So this leaves out the members that do not declare the index, and are in other partitions.
 */
function readersOfPartition(readers: readonly Member[], schema: KeySchema, values: Item): Member[] {
  const declares = ({ config }: Member): boolean => schemaIn(config, schema.index) !== undefined;
  const given = omit(values, schema.sort.slice(0, 1));
  const { terms } = partitionOf(readers.filter(declares), schema, given);
  function mayBeThere(member: Member): boolean {
    const own = unlessRefused(() =>
      partitionOfMember(
        member,
        schema,
        pick(given, [...schema.partition, ...fieldsFor(member.config, schema.partition)]),
      ),
    );
    if (own && !looksSame(own.terms, terms)) return false;
    return schema.partition.every((name, i) => {
      const [template, value] = [
        templateOf(member.config, name),
        rangeOfTerm(terms[i] as ConditionNode).low?.value,
      ];
      return !template || (value?.type === 'S' && partsOf(template, value.value) !== undefined);
    });
  }
  return readers.filter((member) => declares(member) || mayBeThere(member));
}

function searchOfReaders(
  readers: readonly Member[],
  schema: KeySchema,
  values: Item,
  option: ConditionNode | undefined,
): KeySearch {
  const [name] = schema.sort;
  const { terms, inputs } = partitionOf(readers, schema, name === undefined ? values : omit(values, [name]));
  if (name === undefined) return { condition: allOf([...terms, option]) };
  if (inputs.length) return searchByParts(readers, { schema, name, values, inputs, terms, option });

  const given = sortKeyAsGiven(readers, schema, pick(values, [name]));
  if (given.hasValue(name))
    return { condition: allOf([...terms, equalsTerm(name, given.takeWhole(name)), option]) };
  const starts = readers.map(({ config }) => {
    const template = templateOf(config, name);
    return template ? keyPrefix(template, 0, {}, false) : '';
  });
  return searchOnSortKey(terms, { name, start: commonPrefix(starts), range: given.takeRange(name) }, option);
}

/** The sort key may be given in the form of any member that converts it. If none takes it, the error is the first member's. */
function sortKeyAsGiven(readers: readonly Member[], schema: KeySchema, values: Item): QueryObject {
  for (const { config } of readers) {
    const given = unlessRefused(() => new QueryObject(config, schema, values));
    if (given) return given;
  }
  return new QueryObject((readers[0] as Member).config, schema, values);
}

/** A member that derives the keys of an index is in that index, even if it does not declare it. */
const isInIndex = (config: TableConfig, { index, names }: KeySchema): boolean =>
  schemaIn(config, index) !== undefined ||
  names.some((name) => !config.key.names.includes(name) && derivationOf(config, name));

interface Partition {
  readonly terms: ConditionNode[];
  /** The names in the query's object that are left for the sort key. */
  readonly inputs: string[];
}

function partitionOfMember({ config }: Member, schema: KeySchema, values: Item): Partition {
  const given = new QueryObject(config, schema, values);
  const terms = partitionTerms(schema, given);
  const inputs = partNames(config, schema.sort[0]).filter(given.isUnused);
  given.checkAllUsed(Object.keys(omit(values, inputs)));
  return { terms, inputs: [...new Set(inputs)] };
}

/** The partition that an object gives, as it is stored or by the inputs of any member. */
function partitionOf(members: readonly Member[], schema: KeySchema, values: Item): Partition {
  const readings = members.flatMap((member) => {
    const partition = unlessRefused(() => partitionOfMember(member, schema, values));
    return partition ? [{ member, ...partition }] : [];
  });
  // `status` may be in one member's partition key and in another's sort key. A member whose partition uses all the
  // names comes first.
  const whole = readings.filter(({ inputs }) => !inputs.length);
  const [first, ...others] = whole.length ? whole : readings;
  if (!first) {
    // The error comes from the member that the caller most likely had in mind.
    const namesFit = ({ config }: Member): boolean =>
      Object.keys(values).every((name) => fieldsFor(config, schema.names).includes(name));
    return partitionOfMember(members.find(namesFit) ?? (members[0] as Member), schema, values);
  }

  const rival = others.find(({ terms }) => !looksSame(terms, first.terms));
  if (rival) {
    fail(
      'invalid-key-condition',
      `tell which partition to query: ${clip(first.member.kind)} and ${clip(rival.member.kind)} spell different ones from these values`,
      `Pass ${schema.partition.join(' and ')} as it is stored, or query each table on its own`,
    );
  }
  return first;
}
