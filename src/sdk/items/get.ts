import type { TableConfig } from '../definition/config.js';
import { captureKey } from '../definition/keys.js';
import { isOwnKind } from '../definition/kinds.js';
import { checkOptions } from '../options/check.js';
import { send } from '../requests/send.js';
import { mapToWire, type WireItem } from '../wire/to-wire.js';
import { present } from './present.js';
import { projectionSpec, type Selection, selectByKey } from './selection.js';

export interface GetOptions {
  readonly projection?: unknown;
  readonly consistentRead?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
}

export async function get(
  config: TableConfig,
  key: unknown,
  options: GetOptions = {},
  ...extra: unknown[]
): Promise<unknown> {
  checkOptions('get', options, ['projection', 'consistentRead', 'signal'], extra);
  const selection = selectByKey(config, options.projection);
  const item = await fetchItem(config, mapToWire(captureKey(config, key)), options, selection);
  return item && isOwnKind(config, item) ? present(config, item, selection.origin) : undefined;
}

/** The item as it is stored, whatever its kind. */
export async function fetchItem(
  config: TableConfig,
  Key: WireItem,
  { consistentRead, signal }: GetOptions,
  selection?: Selection,
): Promise<WireItem | undefined> {
  const input = {
    TableName: config.name,
    Key,
    ConsistentRead: consistentRead,
    ...(selection && projectionSpec(selection)),
  };
  return (await send({ operation: 'GetItem', input, tables: [config], signal })).Item;
}
