// The plain writes of one item.

import type { Tracker } from '../../changes/track.js';
import type { Path } from '../../model/path.js';
import { ONE_PATH, refuseExtra } from '../../operands/extra.js';
import type { TableConfig } from '../definition/config.js';
import type { Item, Write } from '../extensions/extension.js';
import { checkOption, checkOptions, oneOf } from '../options/check.js';
import { type Prepared, prepare } from '../writes/hooks.js';
import {
  draftByKey,
  draftCreate,
  draftPut,
  draftSave,
  draftUpdate,
  type Guarding,
} from '../writes/intake.js';
import { recipeFor } from '../writes/plan.js';
import type { ReturnValues } from '../writes/result.js';
import { write } from '../writes/run.js';

export interface WriteOptions extends Guarding {
  readonly returnValues?: ReturnValues | undefined;
  readonly createParents?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
}

const PUT_RETURNS = oneOf('ALL_OLD');
const DELETE_RETURNS = oneOf('ALL_OLD', 'NONE');
const UPDATE_RETURNS = oneOf('ALL_NEW', 'ALL_OLD', 'UPDATED_NEW', 'UPDATED_OLD', 'NONE');

function run(
  prepared: Prepared,
  { returnValues, createParents, signal }: WriteOptions,
  byDefault: ReturnValues = 'ALL_NEW',
): Promise<unknown> {
  const recipe = recipeFor(prepared, createParents ? { parents: 'create' } : {});
  return write(recipe, {
    returnValues: returnValues ?? byDefault,
    signal,
    once: createParents,
    reliesOnOld: returnValues?.endsWith('OLD'),
  });
}

export async function put(
  config: TableConfig,
  item: unknown,
  options: WriteOptions = {},
  ...extra: unknown[]
): Promise<unknown> {
  checkOptions('put', options, ['condition', 'returnValues', 'signal'], extra);
  checkOption('returnValues', options.returnValues, PUT_RETURNS);
  return run(await prepare(draftPut(config, item, options, 'single')), options);
}

export async function create(
  config: TableConfig,
  item: unknown,
  options: WriteOptions = {},
  ...extra: unknown[]
): Promise<unknown> {
  checkOptions('create', options, ['signal'], extra);
  return run(await prepare(draftCreate(config, item, 'single')), options);
}

export async function update(
  config: TableConfig,
  key: unknown,
  actions: unknown,
  options: WriteOptions = {},
  ...extra: unknown[]
): Promise<unknown> {
  checkOptions(
    'update',
    options,
    ['condition', 'expectedVersion', 'mustExist', 'returnValues', 'createParents', 'signal'],
    extra,
  );
  checkOption('returnValues', options.returnValues, UPDATE_RETURNS);
  return run(await prepare(draftUpdate(config, key, actions, options)), options);
}

export async function deleteItem(
  config: TableConfig,
  key: unknown,
  options: WriteOptions = {},
  ...extra: unknown[]
): Promise<unknown> {
  checkOptions(
    'delete',
    options,
    ['condition', 'expectedVersion', 'mustExist', 'returnValues', 'signal'],
    extra,
  );
  checkOption('returnValues', options.returnValues, DELETE_RETURNS);
  return run(await prepare(draftByKey(config, 'delete', key, options)), options, 'ALL_OLD');
}

export async function save(
  config: TableConfig,
  changes: Tracker<unknown, Item>,
  options: WriteOptions = {},
  ...extra: unknown[]
): Promise<object> {
  checkOptions('save', options, ['condition', 'createParents', 'signal'], extra);
  const draft = draftSave(config, changes, options);
  if (draft.write.operation !== 'update') {
    return saved(await config.mapper.decode(changes.original), undefined);
  }
  const prepared = await prepare(draft);
  return saved(await run(prepared, options), prepared.write);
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
