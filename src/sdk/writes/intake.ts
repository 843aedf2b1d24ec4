// Takes the arguments of a write in, whatever its route, and describes it as extensions see it.

import { touches } from '../../changes/pending.js';
import type { Tracker } from '../../changes/track.js';
import { fail } from '../../model/fail.js';
import { describe, isPlainObject, pick } from '../../model/javascript.js';
import type { ActionNode, MapNode } from '../../model/nodes.js';
import type { Numeric } from '../../model/values/decimal.js';
import { asRead, attributesOf, captureItem } from '../../model/values/item.js';
import { actionNodes, toAction } from '../../operands/action.js';
import { toPathNode } from '../../operands/arguments.js';
import { and } from '../../operands/condition.js';
import { ONE_PATH, refuseExtra } from '../../operands/extra.js';
import type { Condition } from '../../operands/types/expressions.js';
import type { TableConfig } from '../definition/config.js';
import { derivedOf, deriveInto } from '../definition/derived.js';
import { type GivenKey, keyAmong, knowsInputs, takeKey } from '../definition/keys.js';
import type { Item, Write } from '../extensions/extension.js';
import { STORED_STAMP, type Stamping } from '../extensions/traits.js';
import { unversioned } from '../extensions/versioned.js';
import type { Named } from '../mapping/naming.js';

export interface Guarding {
  readonly condition?: Condition<never> | undefined;
  readonly expectedVersion?: Numeric | null | undefined;
  readonly mustExist?: boolean | undefined;
}

/** A write before its extensions. */
export interface Draft {
  readonly config: TableConfig;
  readonly write: Write;
  /** Whether the item must be new, or must exist. */
  readonly expects: 'new' | 'existing' | undefined;
  /** That of a put is not known before its extensions. */
  readonly key?: MapNode;
  /** Of an update: the inputs of its derived key, as far as the caller gave them. */
  readonly keyInputs?: GivenKey['inputs'] | undefined;
}

const touchesOf =
  (actions: Write['actions']): Write['touches'] =>
  (path, ...extra: unknown[]) => {
    refuseExtra('touches', extra, ONE_PATH);
    return touches(actionNodes(actions), toPathNode(path).segments);
  };

/** Lays what a hook returned over the write, so that one which returns too little drops no guard. */
export function amended(write: Write, changes: Partial<Write>): Write {
  if (changes.operation !== undefined && changes.operation !== write.operation) {
    fail(
      'unused-part',
      `let a hook change the operation of this ${write.operation}`,
      'A hook can add to a write or refuse it, so make the other call yourself',
    );
  }
  const next = Object.assign({ ...write }, changes);
  next.operation = write.operation;
  next.touches = touchesOf(next.actions);
  return next;
}

export function refuseExpectedVersion(): never {
  fail(
    'unused-part',
    'check expectedVersion on a table without versions',
    'Add use(versioned(name)) to the table',
  );
}

/** The lock for `expectedVersion: null`. */
function lockOnNoVersion(config: TableConfig): Condition {
  return unversioned(config.key.names, config.extensions.version ?? refuseExpectedVersion());
}

export interface KeyedDraft extends Draft {
  readonly key: MapNode;
}

type Particulars = Partial<Pick<Write, 'actions' | 'original' | 'batch'>>;

function draft(
  config: TableConfig,
  operation: Write['operation'],
  item: Item,
  guarding: Guarding,
  more: Particulars = {},
): Draft {
  const { condition, expectedVersion } = guarding;
  const { actions = [], original, batch = false } = more;
  const write: Write & Stamping = {
    operation,
    table: config.name,
    keyNames: [...config.key.names],
    item,
    actions,
    condition: and(condition),
    lock: expectedVersion === null ? lockOnNoVersion(config) : undefined,
    expectedVersion: expectedVersion ?? undefined,
    original,
    batch,
    token: undefined,
    touches: touchesOf(actions),
    [STORED_STAMP]: config.mapper.storedStamp,
  };
  return { config, write, expects: guarding.mustExist ? 'existing' : undefined };
}

/**
 * The item is checked and copied once, when it is converted for the wire, before the call returns. It needs a deep copy
 * beforehand only where that comes later, or where an extension could reach into the caller's own objects.
 */
function takeItem(config: TableConfig, input: unknown, route: Route): Item {
  const encoded = withDerived(config, config.mapper.itemFor(input));
  // Nothing changes such an item, or reads it late.
  if (route !== 'transaction' && !config.extensions.list.length && isPlainObject(encoded)) return encoded;
  return route === 'transaction' || config.extensions.hasDeepHooks
    ? (asRead(captureItem(encoded)) as Item)
    : attributesOf(encoded);
}

function withDerived(config: TableConfig, { item, hasStoredKey }: Named): unknown {
  if (!config.derived.length) return item;
  const attributes = attributesOf(item);
  deriveInto(config, attributes, hasStoredKey ? derivedOf(config, 'others') : config.derived);
  return attributes;
}

type Route = 'single' | 'batch' | 'transaction';

export const draftPut = (config: TableConfig, input: unknown, guarding: Guarding, route: Route): Draft =>
  draft(config, 'put', takeItem(config, input, route), guarding, { batch: route === 'batch' });

export function draftCreate(config: TableConfig, input: unknown, route: Route): Draft {
  const item = takeItem(config, input, route);
  // A new item has no earlier version to match, though it may be the copy of another item.
  const version = config.extensions.version;
  if (version !== undefined && !config.key.names.includes(version)) delete item[version];
  return { ...draft(config, 'put', item, {}), expects: 'new' };
}

/** Of a delete or a check, or with `more` of an update. */
export function draftByKey(
  config: TableConfig,
  operation: Write['operation'],
  key: unknown,
  guarding: Guarding,
  more?: Particulars,
): KeyedDraft {
  return draftAt(config, operation, takeKey(config, key), guarding, more);
}

function draftAt(
  config: TableConfig,
  operation: Write['operation'],
  given: GivenKey,
  guarding: Guarding,
  more?: Particulars,
): KeyedDraft {
  const { write, expects } = draft(config, operation, asRead(given.key) as Item, guarding, more);
  // An item made from the stored key alone would lack what that is derived from.
  const mustExist = operation === 'update' && !knowsInputs(config, given);
  return {
    config,
    write,
    expects: mustExist ? 'existing' : expects,
    key: given.key,
    keyInputs: given.inputs,
  };
}

/** The draft of an update whose actions come later, with them. */
export const withActions = (draft: Draft, actions: readonly ActionNode[]): Draft => ({
  ...draft,
  write: amended(draft.write, { actions: actions.map((node) => toAction(node)) }),
});

export function refuseEmptyUpdate(): never {
  fail('empty-expression', 'send an update without an action', 'Add one, or skip the call');
}

export function draftUpdate(config: TableConfig, key: unknown, actions: unknown, guarding: Guarding): Draft {
  const nodes = actionNodes(actions);
  if (!nodes.length) refuseEmptyUpdate();
  return draftByKey(config, 'update', key, guarding, { actions: nodes.map((node) => toAction(node)) });
}

/** An update, or for a tracker without changes a check of what it read. */
export function draftSave(config: TableConfig, changes: Tracker<unknown, Item>, guarding: Guarding): Draft {
  if (typeof changes?.isModified !== 'function') {
    fail(
      'invalid-operand',
      `save ${describe(changes)}`,
      'Pass the result of track(item); for a whole item, use put()',
    );
  }
  const names = [...config.key.names, ...derivedOf(config, 'key').flatMap(({ inputs }) => inputs)];
  const known = changes.original;
  const given = keyAmong(config, captureItem(pick(known, names)).entries);
  // Extensions tell a blind update by an original that is just the key.
  const original = Object.keys(known).every((name) => given.used.includes(name))
    ? (asRead(given.key) as Item)
    : known;
  const actions = actionNodes(changes.actions).map((node) => toAction(node));
  return draftAt(config, changes.isModified() ? 'update' : 'check', given, guarding, { actions, original });
}
