// The calls on one item.
import {
  DeleteItemCommand,
  GetItemCommand,
  PutItemCommand,
  UpdateItemCommand,
} from '@aws-sdk/client-dynamodb';
import type { Tracker } from '../changes/track.js';
import { fail } from '../model/fail.js';
import type { Path } from '../model/path.js';
import { send, type TableConfig } from './config.js';
import type { Item, Write } from './extension.js';
import { explainWriteFailure } from './failures.js';
import { captureKey, keyFrom } from './keys.js';
import { checkOptions } from './options.js';
import { getSpec, present, reading } from './read.js';
import type { ReturnValues, Saved } from './types.js';
import { toWire, type WireItem } from './wire.js';
import { describeWrite, prepareWrite, type WriteOptions } from './write.js';

export interface GetOptions {
  readonly projection?: unknown;
  readonly consistentRead?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
}

interface Options extends WriteOptions {
  readonly returnValues?: ReturnValues | undefined;
  readonly signal?: AbortSignal | undefined;
}

const COMMANDS = {
  put: (input: never) => new PutItemCommand(input),
  update: (input: never) => new UpdateItemCommand(input),
  delete: (input: never) => new DeleteItemCommand(input),
};
const RETURN_VALUES: readonly ReturnValues[] = ['ALL_NEW', 'ALL_OLD', 'UPDATED_NEW', 'UPDATED_OLD', 'NONE'];

export async function get(config: TableConfig, key: unknown, options: GetOptions = {}): Promise<unknown> {
  checkOptions('get', options, ['projection', 'consistentRead', 'signal']);
  const read = reading(config, options.projection);
  const command = new GetItemCommand({
    TableName: config.name,
    Key: toWire(captureKey(config, key)),
    ConsistentRead: options.consistentRead,
    ...getSpec(read),
  });
  const { Item: item } = await send<{ Item?: WireItem }>(config.client, command, options.signal);
  return item && read.present(item);
}

export async function put(config: TableConfig, item: unknown, options: Options = {}): Promise<unknown> {
  checkOptions('put', options, ['condition', 'signal']);
  return (await execute(config, describeWrite(config, 'put', item, options), 'NONE', options.signal)).result;
}

export async function update(
  config: TableConfig,
  key: unknown,
  actions: unknown,
  options: Options = {},
): Promise<unknown> {
  checkOptions('update', options, ['condition', 'expectedVersion', 'returnValues', 'signal']);
  const { returnValues = 'ALL_NEW', signal } = options;
  if (!RETURN_VALUES.includes(returnValues))
    fail('invalid-value', 'use this returnValues', `Pass one of ${RETURN_VALUES.join(', ')}`);
  return (await execute(config, describeWrite(config, 'update', key, options, actions), returnValues, signal))
    .result;
}

export async function remove(config: TableConfig, key: unknown, options: Options = {}): Promise<unknown> {
  checkOptions('delete', options, ['condition', 'expectedVersion', 'signal']);
  return (await execute(config, describeWrite(config, 'delete', key, options), 'ALL_OLD', options.signal))
    .result;
}

export async function save(
  config: TableConfig,
  changes: Tracker<unknown, Item>,
  options: Options = {},
): Promise<Saved<unknown>> {
  checkOptions('save', options, ['condition', 'signal']);
  if (typeof changes?.isModified !== 'function')
    fail('invalid-operand', `save this ${typeof changes}`, 'Pass the result of track');
  const { original } = changes;
  const key = keyFrom(config, original);
  if (!changes.isModified()) {
    captureKey(config, key);
    return { item: config.codec ? config.codec.decode(original) : original, wasUpdated: () => false };
  }
  const described = { ...describeWrite(config, 'update', key, options, changes.actions), original };
  const { result, write } = await execute(config, described, 'ALL_NEW', options.signal);
  return { item: result, wasUpdated: (path) => path === undefined || write.touches(path as Path) };
}

async function execute(
  config: TableConfig,
  described: Write,
  returnValues: ReturnValues,
  signal: AbortSignal | undefined,
): Promise<{ result: unknown; write: Write }> {
  const { write, input } = await prepareWrite(config, described);
  const command = COMMANDS[write.operation as keyof typeof COMMANDS]({
    ...input,
    ReturnValues: returnValues,
  } as never);
  const output = await send<{ Attributes?: WireItem }>(config.client, command, signal).catch(
    (error: unknown) => {
      throw explainWriteFailure(error, write);
    },
  );
  const item = input.Item ?? output.Attributes;
  const partial = returnValues.startsWith('UPDATED');
  return { result: item && (await present(config, item, { partial, written: true }, !partial)), write };
}
