// The checks that need the key schema of a table or an index.

import { counted, fail, named } from '../../model/fail.js';
import { existenceNode } from '../../model/grammar/conditions.js';
import { MAX_KEY_ATTRIBUTES, MAX_PARTITION_KEY_BYTES, MAX_SORT_KEY_BYTES } from '../../model/limits.js';
import type { ActionNode, ConditionNode, MapNode, OperandNode, ValueNode } from '../../model/nodes.js';
import { attributeName, fromSegments } from '../../model/path.js';
import { isScalarType, TYPE_NAMES } from '../../model/types.js';
import { identity } from '../../model/values/compare.js';
import type { Description, KeySchema, TableConfig } from './config.js';

type KeyCode = 'invalid-key' | 'invalid-key-condition';
type Lookup = (name: string) => OperandNode | undefined;

/** As it reads in a message. */
export const tableOrIndex = ({ index }: KeySchema): string =>
  index === undefined ? 'the table' : `the index ${index}`;

export function keySchema(partitionNames: unknown, sortNames: unknown, index?: string): KeySchema {
  const partition = [partitionNames].flat().map((name) => attributeName(name));
  const sort = [sortNames ?? []].flat().map((name) => attributeName(name));
  const schema = { partition, sort, names: [...partition, ...sort], index };
  const most = index === undefined ? 1 : MAX_KEY_ATTRIBUTES;
  if (partition.length < 1 || partition.length > most || sort.length > most) {
    fail(
      'invalid-key',
      `give ${tableOrIndex(schema)} ${partition.length} partition and ${sort.length} sort attributes`,
      `Name a partition key, and at most ${most} of each`,
    );
  }
  if (new Set(schema.names).size < schema.names.length) {
    fail(
      'invalid-key',
      `name an attribute twice in the key of ${tableOrIndex(schema)}`,
      'Name each key attribute once',
    );
  }
  return schema;
}

/** Checks the type and size of each key attribute for which `valueFor` returns a value. */
export function checkKeyValues(schema: KeySchema, valueFor: Lookup, code: KeyCode = 'invalid-key'): void {
  checkKeyPart(schema, 'partition', valueFor, code);
  checkKeyPart(schema, 'sort', valueFor, code);
}

function checkKeyPart(schema: KeySchema, part: 'partition' | 'sort', valueFor: Lookup, code: KeyCode): void {
  const limit = part === 'partition' ? MAX_PARTITION_KEY_BYTES : MAX_SORT_KEY_BYTES;
  let size = 0;
  for (const name of schema[part]) {
    const value = valueFor(name);
    const given = value && describeIfNoKey(value);
    if (given) {
      fail(
        code,
        `use ${given} for ${named([name])}, a key of ${tableOrIndex(schema)}`,
        schema.index === undefined
          ? 'Pass a string, a number or a binary that is not empty'
          : 'Pass a string, a number or a binary that is not empty; to keep the item out of the index, remove the attribute',
        [name],
      );
    }
    if (value?.kind === 'value') size += value.size;
    if (size > limit) {
      fail(
        code,
        `use ${counted(size)} bytes for ${named([name])}: the ${part} key of ${tableOrIndex(schema)} holds ${counted(limit)}`,
        'Shorten it, or use its hash',
        [name],
      );
    }
  }
}

/** Describes a value for a message, if no key can have that value. */
function describeIfNoKey(value: OperandNode): string | undefined {
  if (value.type && !isScalarType(value.type)) return TYPE_NAMES[value.type];
  return value.kind === 'value' && value.size === 0 ? 'an empty value' : undefined;
}

export const MOVE_THE_ITEM =
  'Leave it out; to move the item, send tx.delete of its key and tx.create of the new item in one transactWrite';

export function refuseKeyChange(at: readonly (string | number)[]): never {
  fail('invalid-key', `change ${named(at)}, which is part of the item's key`, MOVE_THE_ITEM, at);
}

/** Refuses an action on the table's key, and a value that an index's key cannot hold. */
export function checkKeyActions({ key, indexes }: TableConfig, actions: readonly ActionNode[]): void {
  const written = new Map<unknown, OperandNode | undefined>();
  for (const { kind, target, source } of actions) {
    const [name] = target.segments;
    if (key.names.includes(name)) refuseKeyChange(target.segments);
    if (target.segments.length === 1 && kind !== 'DELETE') written.set(name, source);
  }
  for (const index of indexes.values()) checkKeyValues(index, (name) => written.get(name));
}

/** A string that identifies a key. Two spellings of one number give the same string. */
export function keyId({ key }: TableConfig, item: MapNode): string {
  return key.names.map((name) => identity(item.entries.get(name) as ValueNode)).join();
}

export const itemExists = ({ key }: Description): ConditionNode =>
  existenceNode('attribute_exists', fromSegments(key.partition));

export const itemIsMissing = ({ key }: Description): ConditionNode =>
  existenceNode('attribute_not_exists', fromSegments(key.partition));
