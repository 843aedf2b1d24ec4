// What stage 2 hands on: a write that has passed its hooks, with what the table's rules add to it and check of it.

import { allOf, junctionNode } from '../../model/grammar/conditions.js';
import { isPlainObject } from '../../model/javascript.js';
import { MAX_ITEM_BYTES } from '../../model/limits.js';
import type { ActionNode, ConditionNode, MapNode } from '../../model/nodes.js';
import { onlyRemove, targetOf } from '../../model/tree.js';
import {
  attributeIn,
  attributesOf,
  captureItem,
  checkItemSize,
  sizeOfItem,
} from '../../model/values/item.js';
import { optionalCondition } from '../../operands/condition.js';
import { checkKeyValues, itemExists, itemIsMissing } from '../definition/key-schema.js';
import type { Update, WhenMissing } from '../definition/rule.js';
import type { Write } from '../extensions/extension.js';
import { captureKey, keyOf } from '../keys/given.js';
import { kindConditions } from '../rules/kinds.js';
import { itemToWire, type WireItem } from '../support/wire/to-wire.js';
import type { Intent, KeyedIntent, PutIntent } from './intent.js';

/** The parts of a write's condition. The first of them that fails decides the error. */
export interface Guards {
  /** That the item is new, or that it exists. */
  readonly existence: ConditionNode | undefined;
  /** That the item is of the table's kind. */
  readonly kind: ConditionNode | undefined;
  /** The condition of the caller and the extensions. */
  readonly condition: ConditionNode | undefined;
  readonly lock: ConditionNode | undefined;
  /** What the plan assumed about the stored item. */
  readonly assumption: ConditionNode | undefined;
}

export interface Change<Asked extends Intent = Intent> {
  readonly intent: Asked;
  /** The write as the last hook left it. */
  readonly write: Write;
  readonly key: MapNode;
  /** The item of a put, or of an update that is sent as a put. */
  readonly item: WireItem | undefined;
  readonly actions: readonly ActionNode[];
  readonly guards: Guards;
  readonly whenMissing: WhenMissing;
  /** The bytes of a put's item, or else of the key. */
  readonly size: number;
  /**
   * Whether the plan found the maps above its actions in the stored item. A wide update has no room to guard them all.
   */
  readonly foundParents?: boolean;
}

export type KeyedChange = Change<KeyedIntent>;

export const isKeyed = (change: Change): change is KeyedChange => change.intent.takes === 'key';

export function putChange(intent: PutIntent, write: Write): Change<PutIntent> {
  const { config } = intent;
  const attributes = isPlainObject(write.item) ? write.item : attributesOf(write.item);
  const { item, size } = itemToWire(attributes);
  const valueFor = attributeIn(attributes);
  const key = keyOf(config, valueFor);
  if (size > MAX_ITEM_BYTES) checkItemSize(captureItem(attributes), 'limit-exceeded');
  for (const index of config.indexes.values()) checkKeyValues(index, valueFor);
  for (const rule of config.rules) rule.checkPut?.(valueFor);
  const guards = guardsOf(intent, write, 'create');
  return { intent, write, key, item, actions: [], guards, whenMissing: 'create', size };
}

/** The change of an update, a delete or a check. */
export function keyedChange(intent: KeyedIntent, write: Write, asked: readonly ActionNode[]): KeyedChange {
  const { config, given } = intent;
  // A hook may have changed the key.
  const key = config.extensions.hasDeepHooks ? captureKey(config, write.item) : given.key;
  let update = updateOf({ intent, key, actions: asked, whenMissing: whenMissingOf(intent, asked) });
  if (write.operation === 'update')
    for (const rule of config.rules) update = rule.addToUpdate?.(update) ?? update;
  const { actions, whenMissing } = update;
  const guards = guardsOf(intent, write, whenMissing);
  return { intent, write, key, item: undefined, actions, guards, whenMissing, size: sizeOfItem(key) };
}

/** A change with just the caller's key and guards, for a call whose actions are worked out from the stored item. */
export function changeWithoutActions(intent: KeyedIntent): KeyedChange {
  const {
    write,
    given: { key },
  } = intent;
  const whenMissing = whenMissingOf(intent, []);
  const guards = guardsOf(intent, write, whenMissing);
  return { intent, write, key, item: undefined, actions: [], guards, whenMissing, size: sizeOfItem(key) };
}

/** DynamoDB creates no item for an update that only removes. */
function whenMissingOf(
  { expects, upserts, createsParents }: KeyedIntent,
  actions: readonly ActionNode[],
): WhenMissing {
  if (expects === 'existing') return 'refuse';
  const createsMaps = createsParents && actions.some((action) => targetOf(action).length > 1);
  return upserts || createsMaps || !onlyRemove(actions) ? 'create' : 'skip';
}

export function updateOf({
  intent,
  key,
  actions,
  whenMissing,
}: Pick<KeyedChange, 'intent' | 'key' | 'actions' | 'whenMissing'>): Update {
  return { key, keyInputs: intent.given.inputs, actions, whenMissing };
}

export const withAssumption = (change: Change, assumption: ConditionNode | undefined): Change => ({
  ...change,
  guards: { ...change.guards, assumption },
});

function guardsOf({ config, expects }: Intent, write: Write, whenMissing: WhenMissing): Guards {
  // A batch cannot carry a condition. A create already requires a missing item, so it cannot replace an item of another
  // kind.
  const ofKind = write.batch || expects === 'new' ? undefined : allOf(kindConditions(config));
  return {
    existence: expects && (expects === 'new' ? itemIsMissing(config) : itemExists(config)),
    kind: ofKind && whenMissing !== 'refuse' ? junctionNode(ofKind, 'OR', itemIsMissing(config)) : ofKind,
    condition: optionalCondition(write.condition),
    lock: optionalCondition(write.lock),
    assumption: undefined,
  };
}
