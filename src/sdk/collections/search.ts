// The one query that reads a partition for all members of a collection.

import { unlessRefused } from '../../model/error.js';
import { clip, fail } from '../../model/fail.js';
import { allOf } from '../../model/grammar/conditions.js';
import { isMapLike, omit, pick } from '../../model/javascript.js';
import type { ConditionNode } from '../../model/nodes.js';
import { attributesOf } from '../../model/values/item.js';
import type { KeySchema, TableConfig } from '../definition/config.js';
import type { Item } from '../extensions/extension.js';
import { looksSame } from '../mapping/objects.js';
import { derivationOf, fieldsFor, templateOf } from '../rules/derived/derivation.js';
import { knownStart } from '../search/composed.js';
import { GivenValues } from '../search/given.js';
import {
  equalsTerm,
  type KeySearch,
  partitionTerms,
  searchOfCondition,
  searchWithin,
} from '../search/key-values.js';
import { sharedStart } from '../search/text.js';
import { type Member, type Members, schemaIn } from './members.js';

export function searchOfMembers(
  members: Members,
  common: TableConfig,
  schema: KeySchema,
  key: unknown,
  option: ConditionNode | undefined,
): KeySearch {
  if (!isMapLike(key)) return searchOfCondition(key, option);
  const readers = members.filter(({ config }) => isInIndex(config, schema));
  const [name] = schema.sort;
  const values = attributesOf(key);
  const terms = partitionOf(readers, schema, name === undefined ? values : omit(values, [name]));
  if (name === undefined) return { condition: allOf([...terms, option]) };

  // The sort key can only be given as it is stored, since each member has inputs of its own.
  const given = new GivenValues(common, schema, pick(values, [name]));
  if (given.hasValue(name))
    return { condition: allOf([...terms, equalsTerm(name, given.takeWhole(name)), option]) };
  const starts = readers.map(({ config }) => {
    const template = templateOf(config, name);
    return template ? knownStart(template, 0, {}, false) : '';
  });
  return searchWithin(terms, { name, start: sharedStart(starts), range: given.takeRange(name) }, option);
}

/** A member that derives the keys of an index is in that index, even if it does not declare it. */
const isInIndex = (config: TableConfig, { index, names }: KeySchema): boolean =>
  schemaIn(config, index) !== undefined ||
  names.some((name) => !config.key.names.includes(name) && derivationOf(config, name));

/** The partition that an object gives, as it is stored or by the inputs of any member. */
function partitionOf(members: readonly Member[], schema: KeySchema, values: Item): ConditionNode[] {
  const partition = { ...schema, sort: [], names: schema.partition };
  function termsOf({ config }: Member): ConditionNode[] {
    const given = new GivenValues(config, partition, values);
    const terms = partitionTerms(partition, given);
    given.checkAllUsed();
    return terms;
  }
  const namesFit = ({ config }: Member): boolean =>
    Object.keys(values).every((name) => fieldsFor(config, schema.partition).includes(name));
  const [first, ...others] = members.flatMap((member) => {
    const terms = unlessRefused(() => termsOf(member));
    return terms ? [{ member, terms }] : [];
  });
  // The member that the caller most likely had in mind says what is wrong.
  if (!first) return termsOf(members.find(namesFit) ?? (members[0] as Member));

  const rival = others.find(({ terms }) => !looksSame(terms, first.terms));
  if (rival) {
    fail(
      'invalid-key-condition',
      `tell which partition to query: ${clip(first.member.kind)} and ${clip(rival.member.kind)} spell different ones from these values`,
      `Pass ${schema.partition.join(' and ')} as it is stored, or query each table on its own`,
    );
  }
  return first.terms;
}
