// The plain writes of one item.

import type { Tracker } from '../../../changes/track.js';
import type { Path } from '../../../model/path.js';
import { ONE_PATH, refuseExtra } from '../../../operands/extra.js';
import type { TableConfig } from '../../definition/config.js';
import type { Write } from '../../extensions/extension.js';
import { Decoder, WHOLE_ITEM } from '../../mapping/decode.js';
import type { Item } from '../../support/item.js';
import type { Change } from '../change.js';
import { runHooks } from '../hooks.js';
import { takeByKey, takeCreate, takePut, takeSave, takeUpdate } from '../intake.js';
import { checkWriteOptions, type WriteOptions } from '../options.js';
import { plannerFor } from '../plan.js';
import { runWrite } from '../run.js';

const run = (change: Change, { signal }: WriteOptions): Promise<unknown> =>
  runWrite(plannerFor(change), { signal });

export async function put(
  config: TableConfig,
  item: unknown,
  options: WriteOptions = {},
  ...extra: unknown[]
): Promise<unknown> {
  checkWriteOptions('put', options, extra);
  return run(await runHooks(takePut(config, item, options, 'single')), options);
}

export async function create(
  config: TableConfig,
  item: unknown,
  options: WriteOptions = {},
  ...extra: unknown[]
): Promise<unknown> {
  checkWriteOptions('create', options, extra);
  return run(await runHooks(takeCreate(config, item, 'single')), options);
}

export async function update(
  config: TableConfig,
  key: unknown,
  actions: unknown,
  options: WriteOptions = {},
  ...extra: unknown[]
): Promise<unknown> {
  checkWriteOptions('update', options, extra);
  return run(await runHooks(takeUpdate(config, key, actions, options)), options);
}

export async function deleteItem(
  config: TableConfig,
  key: unknown,
  options: WriteOptions = {},
  ...extra: unknown[]
): Promise<unknown> {
  checkWriteOptions('delete', options, extra);
  return run(await runHooks(takeByKey(config, 'delete', key, options)), options);
}

export async function save(
  config: TableConfig,
  changes: Tracker<unknown, Item>,
  options: WriteOptions = {},
  ...extra: unknown[]
): Promise<object> {
  checkWriteOptions('save', options, extra);
  const intent = takeSave(config, changes, options);
  if (intent.write.operation !== 'update') {
    return saved(await new Decoder(config, WHOLE_ITEM).decodeAfterHooks(changes.original), undefined);
  }
  const change = await runHooks(intent);
  return saved(await run(change, options), change.write);
}

function saved(item: unknown, sent: Write | undefined): object {
  return {
    item,
    wasUpdated(path?: Path, ...extra: unknown[]): boolean {
      refuseExtra('wasUpdated', extra, ONE_PATH);
      return sent !== undefined && (path === undefined || sent.touches(path));
    },
  };
}
