// The rules that need the key schema.

import { fail } from '../model/fail.js';
import { MAX_KEY_ATTRIBUTES, MAX_PARTITION_KEY_BYTES, MAX_SORT_KEY_BYTES } from '../model/limits.js';
import type { ActionNode, MapNode, OperandNode, ValueNode } from '../model/nodes.js';
import { checkName } from '../model/path.js';
import { isScalarType } from '../model/types.js';
import { identity } from '../model/values/compare.js';
import { captureItem } from '../model/values/item.js';
import { mapNode } from '../model/values/make.js';
import { type KeySchema, namesOf, type TableConfig } from './config.js';
import { fromWire, type WireItem } from './wire.js';

export function keySchema(partition: unknown, sort: unknown, most = MAX_KEY_ATTRIBUTES): KeySchema {
  const schema = { partition: [partition].flat() as string[], sort: [sort ?? []].flat() as string[] };
  const names = namesOf(schema);
  for (const name of names) checkName(name, [], 'invalid-path');
  if (
    !schema.partition.length ||
    schema.partition.length > most ||
    schema.sort.length > most ||
    new Set(names).size < names.length
  ) {
    fail(
      'invalid-key',
      'use this key schema',
      `Name distinct attributes, at most ${most} for the partition and ${most} for the sort key`,
    );
  }
  return schema;
}

/** Checks those attributes of a key schema that `valueFor` gives. */
export function checkKeyValues(
  schema: KeySchema,
  valueFor: (name: string) => OperandNode | undefined,
  code: 'invalid-key' | 'invalid-key-condition' = 'invalid-key',
): void {
  for (const [names, limit] of [
    [schema.partition, MAX_PARTITION_KEY_BYTES],
    [schema.sort, MAX_SORT_KEY_BYTES],
  ] as const) {
    let size = 0;
    for (const name of names) {
      const value = valueFor(name);
      if (value?.type && !isScalarType(value.type)) {
        fail(code, `use type ${value.type} in a key`, 'Pass a string, a number or a binary', [name]);
      }
      if (value?.kind !== 'value') continue;
      size += value.size;
      if (!value.size || size > limit) fail(code, `use ${size} bytes in a key`, `Pass 1 to ${limit}`, [name]);
    }
  }
}

/** The key of an item, which must have a valid one. */
export function keyOf({ key }: TableConfig, item: MapNode): MapNode {
  const entries = namesOf(key).map((name): [string, ValueNode] => [
    name,
    item.entries.get(name) ??
      fail('invalid-key', 'do without a value', 'Pass every key attribute, as it is stored', [name]),
  ]);
  checkKeyValues(key, (name) => item.entries.get(name));
  return mapNode(new Map(entries));
}

/** Takes the key attributes, and nothing else. */
export function captureKey(config: TableConfig, input: unknown): MapNode {
  if (typeof input !== 'object' || !input || Array.isArray(input)) {
    fail('invalid-key', 'use this as a key', `Pass an object with ${namesOf(config.key).join(' and ')}`);
  }
  const given = captureItem(input);
  const key = keyOf(config, given);
  for (const name of given.entries.keys()) {
    if (!key.entries.has(name))
      fail('invalid-key', 'use a value in the key', 'Pass only the key attributes', [name]);
  }
  return key;
}

export function checkActions({ key, indexes }: TableConfig, actions: readonly ActionNode[]): void {
  const written = new Map<unknown, OperandNode | undefined>();
  for (const { kind, target, source } of actions) {
    const [name, ...rest] = target.segments;
    if (namesOf(key).includes(name as string)) {
      fail(
        'invalid-key',
        'update a key attribute',
        'Leave it out, or put a new item and delete this one',
        target.segments,
      );
    }
    if (!rest.length && kind !== 'DELETE') written.set(name, source);
  }
  for (const index of indexes.values()) checkKeyValues(index, (name) => written.get(name));
}

export function pick<Value>(item: Record<string, Value>, names: readonly string[]): Record<string, Value> {
  return Object.fromEntries(Object.entries(item).filter(([name]) => names.includes(name)));
}

export const keyFrom = <Value>({ key }: TableConfig, item: Record<string, Value>): Record<string, Value> =>
  pick(item, namesOf(key));

/** Text that two keys share exactly when they are the same to DynamoDB, which may respell a number. */
export const wireKeyId = (config: TableConfig, item: WireItem): string =>
  identity(captureItem(fromWire(keyFrom(config, item))));
