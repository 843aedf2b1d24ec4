// The one way into a table for every write: single, batched or in a transaction.

import { ExpressionSpecBuilder } from '../builder/builder.js';
import { valueBytes } from '../builder/written.js';
import { touches } from '../changes/pending.js';
import { fail } from '../model/fail.js';
import { MAX_ITEM_BYTES } from '../model/limits.js';
import type { MapNode } from '../model/nodes.js';
import type { Numeric } from '../model/values/decimal.js';
import { asRead, captureItem, itemSize } from '../model/values/item.js';
import { actionNodes, toAction } from '../operands/action.js';
import { toPathNode } from '../operands/arguments.js';
import { and } from '../operands/condition.js';
import type { Condition } from '../operands/types/expressions.js';
import { namesOf, type TableConfig } from './config.js';
import type { Item, Write } from './extension.js';
import { captureKey, checkActions, checkKeyValues, keyOf } from './keys.js';
import { marshallSpec } from './marshall-spec.js';
import { toWire, type WireItem } from './wire.js';

export interface WriteOptions {
  readonly condition?: Condition<never> | undefined;
  readonly expectedVersion?: Numeric | undefined;
}

/** A write after its extensions and checks. */
export interface PreparedWrite {
  readonly config: TableConfig;
  readonly write: Write;
  readonly key: MapNode;
  /** The bytes that it is known to write. */
  readonly size: number;
  /** Fits the operation's command, and its part of a transaction. */
  readonly input: { TableName: string; Item?: WireItem; Key?: WireItem };
}

const BUILD = {
  put: 'buildForPut',
  update: 'buildForUpdate',
  delete: 'buildForDeleteItem',
  check: 'buildForConditionCheck',
} as const;

/** Takes the caller's arguments in, so that changing them later changes no write. */
export function describeWrite(
  config: TableConfig,
  operation: Write['operation'],
  input: unknown,
  { condition, expectedVersion }: WriteOptions,
  actions?: unknown,
): Write {
  const nodes = actionNodes(actions);
  if (operation === 'update' && !nodes.length)
    fail('empty-expression', 'send an update without actions', 'Skip the request');
  const item =
    operation === 'put'
      ? captureItem(config.codec ? config.codec.encode(input) : input)
      : captureKey(config, input);
  return withTouches({
    operation,
    table: config.name,
    keyNames: namesOf(config.key),
    item: asRead(item) as Item,
    actions: nodes.map((node) => toAction(node)),
    condition: and(condition),
    lock: undefined,
    expectedVersion,
    original: undefined,
    batch: false,
    token: undefined,
  });
}

function withTouches(write: Omit<Write, 'touches'>): Write {
  return { ...write, touches: (path) => touches(actionNodes(write.actions), toPathNode(path).segments) };
}

export async function prepareWrite(config: TableConfig, described: Write): Promise<PreparedWrite> {
  let write = described;
  for (const extension of config.extensions) {
    const changed = await extension.beforeWrite?.(write);
    // Laid over the old one, so that a hook which returns too little drops no guard.
    if (changed) write = withTouches({ ...write, ...changed, operation: described.operation });
  }
  const condition = and(write.condition, write.lock);
  if (described.expectedVersion !== undefined && !write.lock) {
    fail('unused-part', 'check expectedVersion on a table without versions', 'Add use(versioned(name))');
  }
  if (described.batch && condition)
    fail('unused-part', 'check a condition in batchWrite', 'Use single writes, or transactWrite');

  const actions = actionNodes(write.actions);
  checkActions(config, actions);
  const builder = new ExpressionSpecBuilder().addUpdate(write.actions).withCondition(condition);
  const input = {
    TableName: config.name,
    ...marshallSpec(builder[BUILD[write.operation]]()),
    ...(condition && { ReturnValuesOnConditionCheckFailure: 'ALL_OLD' }),
  };
  if (write.operation !== 'put') {
    const key = captureKey(config, write.item);
    const size = actions.reduce((sum, action) => sum + valueBytes(action), itemSize(key));
    return { config, write, key, size, input: { ...input, Key: toWire(key) } };
  }
  const item = captureItem(write.item);
  const key = keyOf(config, item);
  const size = itemSize(item);
  if (size > MAX_ITEM_BYTES)
    fail('limit-exceeded', `use over ${MAX_ITEM_BYTES} bytes in an item`, 'Send less');
  for (const index of config.indexes.values()) checkKeyValues(index, (name) => item.entries.get(name));
  return { config, write, key, size, input: { ...input, Item: toWire(item) } };
}
