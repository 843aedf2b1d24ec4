// The one way into a table for every write: through its extensions and checks.

import { valueBytes } from '../../builder/written.js';
import { addDetails, hasCode } from '../../model/error.js';
import { fail, named } from '../../model/fail.js';
import { isPlainObject, isThenable, pick } from '../../model/javascript.js';
import { MAX_ITEM_BYTES } from '../../model/limits.js';
import type { ActionNode, ConditionNode, MapNode } from '../../model/nodes.js';
import { reaches, targetOf } from '../../model/tree.js';
import {
  attributeIn,
  attributeSizes,
  attributesOf,
  captureItem,
  itemSize,
  SHRINK_THE_ITEM,
  tooLarge,
} from '../../model/values/item.js';
import { actionNodes } from '../../operands/action.js';
import { optionalCondition } from '../../operands/condition.js';
import { captureKey, checkKeyValues, keyOf } from '../definition/keys.js';
import { checkKind, existence, keepKind, kindGuard } from '../definition/kinds.js';
import type { Write } from '../extensions/extension.js';
import { traitsOf } from '../extensions/traits.js';
import { itemToWire, type WireItem } from '../wire/to-wire.js';
import { checkNoneDerived, derivedKeeper, withKeyInputs } from './derived-input.js';
import { amended, type Draft, refuseEmptyUpdate, refuseExpectedVersion } from './intake.js';

/** The parts of a write's condition. Which of them fails decides the error. */
export interface Guards {
  /** That of the caller and the extensions. */
  readonly condition?: ConditionNode | undefined;
  readonly lock?: ConditionNode | undefined;
  /** That the item is new, or that it exists. */
  readonly existence?: ConditionNode | undefined;
  readonly kind?: ConditionNode | undefined;
  /** What the table took the item to hold when it worked out the actions. */
  readonly assumption?: ConditionNode | undefined;
}

/** A write after its extensions and checks. */
export interface Prepared extends Draft {
  readonly key: MapNode;
  /** Of a put, or of an update that is sent as one. */
  readonly item: WireItem | undefined;
  readonly actions: readonly ActionNode[];
  readonly guards: Guards;
  /** Whether it is an update that would make a missing item. */
  readonly mayCreate: boolean;
  /** Holds for an item that has expired by the time that it is sent, and on which its guards are those of none. */
  readonly expired?: ConditionNode | undefined;
  /** The bytes that it is known to write. */
  readonly size: number;
}

/**
 * A hook that answers at once is not awaited, so a table without other hooks has taken the item in when this
 * returns.
 */
export async function prepare(draft: Draft): Promise<Prepared> {
  const { config } = draft;
  const authors = new Map<ActionNode, string>();
  let { write } = draft;
  const keepDerived = derivedKeeper(draft);
  try {
    for (const [position, extension] of config.extensions.list.entries()) {
      const outcome = extension.beforeWrite?.(write);
      const changed = isThenable(outcome) ? await outcome : outcome;
      const before = write.actions;
      if (changed) write = amended(write, changed);
      // A hook may have altered the item in place, and the next is to see it whole.
      write = keepDerived(write);
      if (write.actions === before) continue;
      const author = traitsOf(extension)?.name ?? `number ${position + 1} in use()`;
      for (const action of added(before, write.actions)) authors.set(action, author);
    }
    const actions = actionNodes(write.actions);
    checkRoute(draft.write, write, actions);
    checkAuthors(actions, authors);
    const extended = { ...draft, write };
    return write.operation === 'put' ? preparePut(extended) : prepareByKey(extended, actions);
  } catch (error) {
    if (hasCode(error, 'invalid-item'))
      addDetails(error, { key: pick(write.item, config.key.names), written: false });
    throw error;
  }
}

function added(before: Write['actions'], after: Write['actions']): ActionNode[] {
  const old = new Set(actionNodes(before));
  return actionNodes(after).filter((action) => !old.has(action));
}

/** The caller cannot see an action that an extension added, so an overlap with one names the extension. */
function checkAuthors(actions: readonly ActionNode[], authors: ReadonlyMap<ActionNode, string>): void {
  for (const [action, author] of authors) {
    const other = actions.find((each) => each !== action && reaches(each, targetOf(action)));
    if (other && actions.includes(action)) {
      fail(
        'overlapping-paths',
        `update ${named(targetOf(other))}: it is written twice, since the extension ${author} writes ${named(targetOf(action))} too`,
        'Leave it to the extension',
        targetOf(other).length > targetOf(action).length ? targetOf(other) : targetOf(action),
      );
    }
  }
}

/** Refuses what the caller or an extension asked for, and this kind of write cannot carry. */
function checkRoute(asked: Write, write: Write, actions: readonly ActionNode[]): void {
  if (asked.expectedVersion !== undefined && !write.lock) refuseExpectedVersion();
  if (asked.batch && (write.condition || write.lock)) {
    fail(
      'unused-part',
      "check an extension's condition in batchWrite, which carries none",
      'Use single writes, or transactWrite',
    );
  }
  if (asked.actions.length && !actions.length) refuseEmptyUpdate();
  if (write.operation !== 'update' && actions.length) {
    fail(
      'unused-part',
      `add an extension's action to a ${write.operation}`,
      "Add actions only where write.operation is 'update'",
    );
  }
}

export function guardsOf({ config, write, expects }: Draft, mayBeMissing: boolean): Guards {
  return {
    condition: optionalCondition(write.condition),
    lock: optionalCondition(write.lock),
    existence: expects && existence(config, expects === 'new' ? 'attribute_not_exists' : 'attribute_exists'),
    // A batch cannot guard what is stored, and for a new item nothing is.
    kind: write.batch || expects === 'new' ? undefined : kindGuard(config, mayBeMissing),
    assumption: undefined,
  };
}

function preparePut(draft: Draft): Prepared {
  const { config, write, expects } = draft;
  const attributes = isPlainObject(write.item) ? write.item : attributesOf(write.item);
  const { item, size } = itemToWire(attributes);
  const valueFor = attributeIn(attributes);
  const key = keyOf(config, valueFor);
  if (size > MAX_ITEM_BYTES) {
    fail('limit-exceeded', tooLarge(size, attributeSizes(captureItem(attributes))), SHRINK_THE_ITEM);
  }
  for (const index of config.indexes.values()) checkKeyValues(index, valueFor);
  for (const kind of config.kinds) checkKind(config, kind, valueFor(kind.attribute));
  return {
    config,
    write,
    expects,
    key,
    item,
    size,
    actions: [],
    mayCreate: false,
    guards: guardsOf(draft, true),
  };
}

function prepareByKey(draft: Draft, asked: readonly ActionNode[]): Prepared {
  const { config, write, expects, keyInputs } = draft;
  // A hook may have changed the key.
  const key = draft.key && !config.extensions.hasDeepHooks ? draft.key : captureKey(config, write.item);
  const isUpdate = write.operation === 'update';
  const kept = isUpdate ? keepKind(config, asked, key.entries) : { actions: asked, mayCreate: true };
  const mayCreate = isUpdate && kept.mayCreate && !expects;
  checkNoneDerived(config, asked);
  const actions = mayCreate ? withKeyInputs(draft, kept.actions) : kept.actions;
  const size = actions.reduce((sum, action) => sum + valueBytes(action), itemSize(key));
  const guards = guardsOf(draft, kept.mayCreate);
  return { config, write, expects, keyInputs, key, item: undefined, size, actions, mayCreate, guards };
}

export const assuming = (prepared: Prepared, assumption: ConditionNode | undefined): Prepared => ({
  ...prepared,
  guards: { ...prepared.guards, assumption },
});

/** A write that has nothing to change. On its own it is not sent, and in a transaction it checks its guards. */
export function asCheck(draft: Draft, assumption?: ConditionNode): Prepared {
  const write = { ...draft.write, operation: 'check' as const };
  return assuming(prepareByKey({ ...draft, write }, []), assumption);
}
