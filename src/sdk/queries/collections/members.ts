// Checks the tables of a collection, and combines them into the one table that is read.

import { clip, fail } from '../../../model/fail.js';
import { isPlainObject } from '../../../model/javascript.js';
import { CONFIG, type KeySchema, type TableConfig } from '../../definition/config.js';
import { tableOrIndex } from '../../definition/key-schema.js';
import { NO_EXTENSIONS } from '../../extensions/summary.js';
import { NO_MAPPING } from '../../mapping/mapping.js';
import { contextFor } from '../../mapping/timestamps.js';
import { shareItems } from '../../rules/kinds.js';
import { looksSame } from '../../support/objects.js';

export interface Member {
  /** Its name in the collection. */
  readonly kind: string;
  readonly config: TableConfig;
}

export type Members = readonly [Member, ...Member[]];

function refuseMembers(problem: string, remedy: string): never {
  fail('invalid-value', `make a collection ${problem}`, remedy);
}

export function takeMembers(tables: unknown): Members {
  const entries = isPlainObject(tables) && !(CONFIG in tables) ? Object.entries(tables) : [];
  const [first, ...others] = entries.map(([kind, table]): Member => {
    const config = (table as { [CONFIG]?(): TableConfig } | undefined)?.[CONFIG]?.();
    if (!config?.kinds.length) {
      refuseMembers(
        `with ${clip(kind)}, which is not a table of one kind`,
        "Pass a table with key() and only(), as in only('type', 'user')",
      );
    }
    return { kind, config };
  });
  if (!first)
    refuseMembers('without named tables', 'Pass an object of tables, as in collection({ users, orders })');
  const members: Members = [first, ...others];
  for (const [i, member] of members.entries())
    for (const other of members.slice(0, i)) checkPair(other, member);
  return members;
}

const isSameKey = (a: KeySchema, b: KeySchema): boolean =>
  looksSame([a.partition, a.sort], [b.partition, b.sort]);

function checkPair(first: Member, second: Member): void {
  const [a, b] = [first.config, second.config];
  const both = `of ${clip(first.kind)} and ${clip(second.kind)}`;
  if (a.name !== b.name)
    refuseMembers(`${both}, which are in different DynamoDB tables`, 'Query each on its own');
  const differing = [a.key, ...a.indexes.values()].find(
    (schema) => !isSameKey(schema, schemaIn(b, schema.index) ?? schema),
  );
  if (differing)
    refuseMembers(
      `${both}, which name different keys for ${tableOrIndex(differing)}`,
      'Declare it in both as DynamoDB has it',
    );
  if (shareItems(a, b))
    refuseMembers(`${both}, whose only() take the same items`, 'Give each kind one member');
}

export const schemaIn = ({ key, indexes }: TableConfig, index: string | undefined): KeySchema | undefined =>
  index === undefined ? key : indexes.get(index);

/** The first member's table, with the indexes of all, and the items that any of them sees. It has no mapping. */
export function commonTable(members: Members): TableConfig {
  const configs = members.map(({ config }) => config);
  const indexes = new Map<string, KeySchema>();
  for (const [name, schema] of configs.flatMap((config) => [...config.indexes])) {
    // Each member may name only those attributes of an index that its own items have.
    const earlier = indexes.get(name)?.holds;
    indexes.set(name, { ...schema, holds: earlier ? [...earlier, ...(schema.holds ?? [])] : schema.holds });
  }
  const description = {
    ...members[0].config,
    indexes,
    extensions: NO_EXTENSIONS,
    mapping: NO_MAPPING,
    kinds: [],
    expiry: undefined,
    derived: [],
    hidesDerived: configs.some(({ hidesDerived }) => hidesDerived),
  };
  return {
    ...description,
    context: contextFor(description),
    rules: [],
    members: configs,
    keyCanBeRecomputed: undefined,
  };
}
