// Stage 1 of a write: checks and copies the caller's arguments, whatever the route.

import { touches } from '../../changes/pending.js';
import { type Tracker, trackedObject } from '../../changes/track.js';
import { fail } from '../../model/fail.js';
import { describe, isPlainObject } from '../../model/javascript.js';
import type { ActionNode } from '../../model/nodes.js';
import { attributesOf, captureItem, itemAsRead } from '../../model/values/item.js';
import { actionNodes, toAction } from '../../operands/action.js';
import { toPathNode } from '../../operands/arguments.js';
import { and } from '../../operands/condition.js';
import { ONE_PATH, refuseExtra } from '../../operands/extra.js';
import type { TableConfig } from '../definition/config.js';
import type { Write } from '../extensions/extension.js';
import { CONTEXT, type Context } from '../extensions/traits.js';
import { refuseExpectedVersion } from '../extensions/version-lock.js';
import { type GivenKey, keyFaultIfCreated, takeKey } from '../keys/given.js';
import { addKey, keyOfTracked, sourceOfPut } from '../keys/objects.js';
import { encode } from '../mapping/encode.js';
import { defaultsForPut } from '../rules/defaults.js';
import { deriveForPut, guardAgainstEmbeddedInputs } from '../rules/derived/index.js';
import type { Item } from '../support/item.js';
import type { ActionSlot } from '../support/tokens/clocks.js';
import { remembered } from '../support/tokens/memory.js';
import type { WireItem } from '../support/wire/to-wire.js';
import type { Intent, KeyedIntent, PutIntent } from './intent.js';
import type { WriteOptions } from './options.js';

type Route = 'single' | 'batch' | 'transaction';

/**
 * A plain put checks and copies its item in one pass, when it converts it for the wire. The item is copied here as well
 * for a transaction, which converts it later, and for a hook that could alter the caller's own objects.
 */
export function takePut(config: TableConfig, input: unknown, options: WriteOptions, route: Route): PutIntent {
  const { rules, extensions, keyCanBeRecomputed } = config;
  const encoded = encode(config, input);
  const isLeftAlone =
    !extensions.list.length && !rules.length && !keyCanBeRecomputed && !config.defaults.size;
  const own = isLeftAlone && isPlainObject(encoded) ? encoded : attributesOf(encoded);

  const { provenance: read, readFrom } = sourceOfPut(config, input, own);
  const defaults = defaultsForPut(config, encoded, own, read?.stored);
  // An object with `gsi1pk` and no `shop` needs a guard, in case the stored item holds `shop` only there. A batch
  // cannot carry one. A whole result needs none, since the table remembers its stored item.
  const assumption =
    route === 'batch' || (read && !read.partial) ? undefined : guardAgainstEmbeddedInputs(config, own);

  const item = completeItem(config, defaults ? { ...own, ...defaults } : own, readFrom);
  const needsCopy = route === 'transaction' || extensions.hasDeepHooks;
  const copy = needsCopy ? itemAsRead(captureItem(item)) : item;
  const write = newWrite(config, 'put', copy, options, { batch: route === 'batch' });
  const { returnValues } = options;
  return {
    takes: 'item',
    config,
    write,
    defaults,
    expects: undefined,
    returnValues,
    slot: undefined,
    atMostOnce: false,
    readFrom,
    assumption,
  };
}

/** Adds the key and the derived attributes, in place. */
function completeItem(config: TableConfig, item: Item, readFrom: WireItem | undefined): Item {
  if (config.keyCanBeRecomputed) addKey(config, item, readFrom);
  deriveForPut(config, item, readFrom);
  return item;
}

export function takeCreate(config: TableConfig, input: unknown, route: Route): PutIntent {
  const intent = takePut(config, input, {}, route);
  config.extensions.versionLock?.dropVersion(intent.write);
  return { ...intent, expects: 'new', assumption: undefined };
}

export function takeUpdate(
  config: TableConfig,
  key: unknown,
  actions: unknown,
  options: WriteOptions,
): KeyedIntent {
  const nodes = actionNodes(actions);
  if (!nodes.length) refuseEmptyUpdate();
  return takeByKey(config, 'update', key, withTableDefaults(config, options), {
    actions: nodes.map((node) => toAction(node)),
  });
}

/** The intent of an update. For a tracker without changes, it is a check of the item that was read. */
export function takeSave(
  config: TableConfig,
  changes: Tracker<unknown, Item>,
  options: WriteOptions,
): KeyedIntent {
  if (typeof changes?.isModified !== 'function') {
    fail(
      'invalid-operand',
      `save ${describe(changes)}`,
      'Pass the result of track(item); for a whole item, use put()',
    );
  }
  const tracked = changes.original;
  const given = keyOfTracked(config, tracked, trackedObject(changes) ?? tracked);
  // `track({ id })` has read nothing, so no version is expected. Extensions tell that by an `original` that is just the
  // key.
  const isJustKey = Object.keys(tracked).every((name) => given.names.includes(name));
  const original = isJustKey ? itemAsRead(given.key) : tracked;
  const actions = actionNodes(changes.actions).map((node) => toAction(node));
  return keyedIntent(
    config,
    changes.isModified() ? 'update' : 'check',
    given,
    withTableDefaults(config, options),
    {
      actions,
      original,
    },
  );
}

const withTableDefaults = ({ mustExist }: TableConfig, options: WriteOptions): WriteOptions =>
  mustExist ? { ...options, mustExist: options.mustExist ?? true } : options;

/** The fields of a `Write` that only some calls set. */
type WriteFields = Partial<Pick<Write, 'actions' | 'original' | 'batch'>>;

export function takeByKey(
  config: TableConfig,
  operation: Write['operation'],
  key: unknown,
  options: WriteOptions,
  fields?: WriteFields,
): KeyedIntent {
  return keyedIntent(config, operation, takeKey(config, key), options, fields);
}

function keyedIntent(
  config: TableConfig,
  operation: Write['operation'],
  given: GivenKey,
  options: WriteOptions,
  fields: WriteFields | undefined,
): KeyedIntent {
  const { mustExist, upsert, createParents, returnValues } = options;
  const write = newWrite(config, operation, itemAsRead(given.key), options, fields);
  const mayCreate = operation === 'update' && !mustExist;
  // Created from `{ pk: 'USER#ada' }` alone, an item would lack `user`. So under such a key it has to exist.
  const lacksKeyInputs = mayCreate && !given.hasAllInputs;
  const keyFault = mayCreate && given.hasAllInputs ? keyFaultIfCreated(config, given) : undefined;
  return {
    takes: 'key',
    config,
    write,
    defaults: undefined,
    expects: mustExist || lacksKeyInputs || keyFault ? 'existing' : undefined,
    returnValues,
    slot: undefined,
    atMostOnce: Boolean(createParents),
    given,
    keyFault,
    lacksKeyInputs,
    upserts: Boolean(upsert),
    createsParents: Boolean(createParents),
  };
}

function newWrite(
  config: TableConfig,
  operation: Write['operation'],
  item: Item,
  { condition, expectedVersion }: WriteOptions,
  { actions = [], original, batch = false }: WriteFields = {},
): Write & { [CONTEXT]: Context } {
  const { name, key, extensions } = config;
  return {
    operation,
    table: name,
    keyNames: [...key.names],
    item,
    actions,
    condition: and(condition),
    lock:
      expectedVersion === null
        ? (extensions.versionLock ?? refuseExpectedVersion()).expecting(null, key.names)
        : undefined,
    expectedVersion: expectedVersion ?? undefined,
    original,
    batch,
    token: undefined,
    touches: touchesOf(actions),
    [CONTEXT]: config.context,
  };
}

export const touchesOf =
  (actions: Write['actions']): Write['touches'] =>
  (path, ...extra: unknown[]) => {
    refuseExtra('touches', extra, ONE_PATH);
    return touches(actionNodes(actions), toPathNode(path).segments);
  };

/** For a call that works out some fields of its write later, such as the actions. */
export function withFields<Each extends Intent>(intent: Each, fields: Partial<Write>): Each {
  const write = Object.assign({ ...intent.write }, fields);
  write.touches = touchesOf(write.actions);
  return { ...intent, write };
}

export function inTransaction<Each extends Intent>(intent: Each, slot: ActionSlot): Each {
  const { config } = intent;
  const write = { ...intent.write, token: slot.token, [CONTEXT]: { slot, ...config.context } };
  if (!intent.defaults) return { ...intent, write, slot };
  // A retry that makes its actions anew evaluates the defaults again, but has to send the same request.
  const subject = JSON.stringify(['defaults', slot.position, config.name, Object.keys(intent.defaults)]);
  const defaults = remembered(slot.token, subject, () => intent.defaults);
  if (intent.takes === 'item' && defaults !== intent.defaults) {
    write.item = completeItem(config, { ...write.item, ...defaults }, intent.readFrom);
  }
  return { ...intent, write, slot, defaults };
}

export const withActions = (intent: KeyedIntent, actions: readonly ActionNode[]): KeyedIntent =>
  withFields(intent, { actions: actions.map((node) => toAction(node)) });

export function refuseEmptyUpdate(): never {
  fail('empty-expression', 'send an update without an action', 'Add one, or skip the call');
}
