import type { MapNode } from '../../model/nodes.js';
import type { TableConfig } from '../definition/config.js';
import { captureKey } from '../keys/given.js';
import { send } from '../requests/send.js';
import { isPresent } from '../rules/presence.js';
import { checkOptions } from '../support/options.js';
import { mapToWire, type WireItem } from '../support/wire/to-wire.js';
import { projectionSpec, type Selection, selectByKey } from './selection.js';
import { toResult } from './to-result.js';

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
  const item = await fetchItem(config, captureKey(config, key), options, selection);
  return resultIfPresent(config, item, selection);
}

/** The result of a read by key. It is `undefined` for an expired item, and for an item of another kind. */
export function resultIfPresent(
  config: TableConfig,
  item: WireItem | undefined,
  { decoding }: Selection,
): Promise<unknown> {
  return toResult(config, item && isPresent(config, item) ? item : undefined, decoding);
}

/** The whole item as it stands now, whatever its kind or expiry. */
export function fetchCurrent(
  config: TableConfig,
  key: MapNode,
  signal: AbortSignal | undefined,
): Promise<WireItem | undefined> {
  return fetchItem(config, key, { consistentRead: true, signal });
}

async function fetchItem(
  config: TableConfig,
  key: MapNode,
  { consistentRead, signal }: GetOptions,
  selection?: Selection,
): Promise<WireItem | undefined> {
  const input = {
    TableName: config.name,
    Key: mapToWire(key),
    ConsistentRead: consistentRead,
    ...(selection && projectionSpec(selection)),
  };
  return (await send({ operation: 'GetItem', input, tables: [config], signal })).Item;
}
