// The rules that need the key schema.

import { counted, fail, named } from '../../model/fail.js';
import { describe, getOwn, isEmptySet, isObject } from '../../model/javascript.js';
import { MAX_KEY_ATTRIBUTES, MAX_PARTITION_KEY_BYTES, MAX_SORT_KEY_BYTES } from '../../model/limits.js';
import type { ActionNode, MapNode, OperandNode, ValueNode } from '../../model/nodes.js';
import { checkName } from '../../model/path.js';
import { isScalarType, TYPE_NAMES } from '../../model/types.js';
import { capture } from '../../model/values/capture.js';
import { identity } from '../../model/values/compare.js';
import { captureItem } from '../../model/values/item.js';
import { mapNode } from '../../model/values/make.js';
import type { Item } from '../extensions/extension.js';
import type { KeySchema, TableConfig } from './config.js';

type KeyCode = 'invalid-key' | 'invalid-key-condition';
type Lookup = (name: string) => OperandNode | undefined;

/** As it reads in a message. */
export const ownerOf = ({ index }: KeySchema): string =>
  index === undefined ? 'the table' : `the index ${index}`;

export function keySchema(partitionNames: unknown, sortNames: unknown, index?: string): KeySchema {
  const partition = [partitionNames].flat() as string[];
  const sort = [sortNames ?? []].flat() as string[];
  const schema = { partition, sort, names: [...partition, ...sort], index };
  for (const name of schema.names) checkName(name, [], 'invalid-path');
  const most = index === undefined ? 1 : MAX_KEY_ATTRIBUTES;
  if (partition.length < 1 || partition.length > most || sort.length > most) {
    fail(
      'invalid-key',
      `give ${ownerOf(schema)} ${partition.length} partition and ${sort.length} sort attributes`,
      `Name a partition key, and at most ${most} of each`,
    );
  }
  if (new Set(schema.names).size < schema.names.length) {
    fail(
      'invalid-key',
      `name an attribute twice in the key of ${ownerOf(schema)}`,
      'Name each key attribute once',
    );
  }
  return schema;
}

/** Checks those attributes of a key schema that `valueFor` gives. */
export function checkKeyValues(schema: KeySchema, valueFor: Lookup, code: KeyCode = 'invalid-key'): void {
  checkKeyPart(schema, 'partition', valueFor, code);
  checkKeyPart(schema, 'sort', valueFor, code);
}

function checkKeyPart(schema: KeySchema, part: 'partition' | 'sort', valueFor: Lookup, code: KeyCode): void {
  const limit = part === 'partition' ? MAX_PARTITION_KEY_BYTES : MAX_SORT_KEY_BYTES;
  let size = 0;
  for (const name of schema[part]) {
    const value = valueFor(name);
    const given = value && unfitForKey(value);
    if (given) {
      fail(
        code,
        `use ${given} for ${named([name])}, a key of ${ownerOf(schema)}`,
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
        `use ${counted(size)} bytes for ${named([name])}: the ${part} key of ${ownerOf(schema)} holds ${counted(limit)}`,
        'Shorten it, or use its hash',
        [name],
      );
    }
  }
}

/** What it is, if no key can be that. */
function unfitForKey(value: OperandNode): string | undefined {
  if (value.type && !isScalarType(value.type)) return TYPE_NAMES[value.type];
  return value.kind === 'value' && value.size === 0 ? 'an empty value' : undefined;
}

/** Captures the attributes of a plain item one by one. */
export const attributeIn =
  (item: Item) =>
  (name: string): ValueNode | undefined => {
    const value = getOwn(item, name);
    return value === undefined || isEmptySet(value) ? undefined : capture(value, [name]);
  };

/** The key of an item, which must have a valid one. */
export function keyOf({ key }: TableConfig, valueFor: (name: string) => ValueNode | undefined): MapNode {
  const entries = new Map<string, ValueNode>();
  for (const name of key.names) {
    const value = valueFor(name);
    if (!value) {
      fail(
        'invalid-key',
        `find an item without its key attribute ${named([name])}`,
        `Pass ${key.names.join(' and ')}, as they are stored`,
        [name],
      );
    }
    entries.set(name, value);
  }
  checkKeyValues(key, (name) => entries.get(name));
  return mapNode(entries);
}

/** Takes the key attributes, and nothing else. */
export function captureKey(config: TableConfig, input: unknown): MapNode {
  if (!isObject(input) || Array.isArray(input)) {
    fail(
      'invalid-key',
      `use ${describe(input)} as a key`,
      `Pass an object with ${config.key.names.join(' and ')}`,
    );
  }
  const { entries } = captureItem(input);
  const key = keyOf(config, (name) => entries.get(name));
  for (const name of entries.keys()) {
    if (!key.entries.has(name)) {
      fail(
        'invalid-key',
        `use ${named([name])} in a key: it is not a key attribute, and would not be checked`,
        'For the key of a whole item, pass keyOf(item); to check an attribute, pass a condition',
        [name],
      );
    }
  }
  return key;
}

export function refuseKeyChange(at: readonly (string | number)[]): never {
  fail(
    'invalid-key',
    `change ${named(at)}, which is part of the item's key`,
    'Leave it out, or put a new item and delete this one',
    at,
  );
}

export function checkActions({ key, indexes }: TableConfig, actions: readonly ActionNode[]): void {
  const written = new Map<unknown, OperandNode | undefined>();
  for (const { kind, target, source } of actions) {
    const [name] = target.segments;
    if (key.names.includes(name as string)) refuseKeyChange(target.segments);
    if (target.segments.length === 1 && kind !== 'DELETE') written.set(name, source);
  }
  for (const index of indexes.values()) checkKeyValues(index, (name) => written.get(name));
}

/** Text that two keys share exactly when they are the same to DynamoDB, which may respell a number. */
export function keyId({ key }: TableConfig, item: MapNode): string {
  return key.names.map((name) => identity(item.entries.get(name) as ValueNode)).join();
}
