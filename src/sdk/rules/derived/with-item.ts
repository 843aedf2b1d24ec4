// What derived attributes become when the stored item is known.

import { updateItem } from '../../../evaluate/update.js';
import { replaceAction } from '../../../model/grammar/actions.js';
import { unlessThrown } from '../../../model/javascript.js';
import type { ActionNode, MapNode } from '../../../model/nodes.js';
import { fromSegments } from '../../../model/path.js';
import type { Segments } from '../../../model/segments.js';
import { fallbackOf, pathsIn, targetOf } from '../../../model/tree.js';
import { equal, isNullOrMissing, isSameOrAbsent } from '../../../model/values/compare.js';
import { attributeIn } from '../../../model/values/item.js';
import type { Derivation, Description } from '../../definition/config.js';
import { derivedOf } from '../../definition/derivations.js';
import { refuseKeyChange } from '../../definition/key-schema.js';
import type { Update, ValueOf } from '../../definition/rule.js';
import type { Item } from '../../support/item.js';
import { storedAttribute } from '../../support/wire/from-wire.js';
import type { WireItem } from '../../support/wire/to-wire.js';
import { derivedValue, setDerived } from './compute.js';
import { hasSameInputs, nextDerivedValue } from './embedded.js';

/**
 * Whether an action writes at or inside an input. `update({ user: 'ada' }, …)` adds `SET user = if_not_exists(user,
 * 'ada')`, which does not count.
 */
export const writesInput = ({ keyInputs }: Update, action: ActionNode, name: string): boolean =>
  targetOf(action)[0] === name &&
  !(targetOf(action).length === 1 && equal(fallbackOf(action), keyInputs.get(name)));

export const actionsOnInput = (update: Update, name: string): ActionNode[] =>
  update.actions.filter((action) => writesInput(update, action, name));

export function refuseChangedKey(update: Update, { name, inputs }: Derivation): never {
  refuseKeyChange([inputs.find((input) => actionsOnInput(update, input).length > 0) ?? name]);
}

/**
 * Whether a derived attribute is missing or out of date. If its function throws on the item, a change may repair that.
 */
function isStale(table: Description, derivation: Derivation, valueFor: ValueOf): boolean {
  return !unlessThrown(() =>
    isSameOrAbsent(nextDerivedValue(table, derivation, valueFor, valueFor), valueFor(derivation.name)),
  );
}

/** Whether `modify` should write to this item even if its function changes nothing. */
export const needsRepair = (table: Description, { entries }: MapNode): boolean =>
  derivedOf(table, 'others').some((each) => isStale(table, each, (name) => entries.get(name)));

/**
 * Sets the derived attributes of a put's item in place, apart from its key. `stored` is the item that it replaces, if
 * that is known.
 */
export function deriveForPut(table: Description, item: Item, stored: WireItem | undefined): void {
  const before = stored && storedAttribute(stored);
  for (const each of derivedOf(table, 'others'))
    setDerived(item, each.name, nextDerivedValue(table, each, attributeIn(item), before));
}

/** The actions to add to an update of this item, and the stored paths that they were worked out from. */
export function deriveWithItem(
  table: Description,
  update: Update,
  item: MapNode | undefined,
  repairs: boolean,
): { actions: ActionNode[]; used: Segments[] } {
  const { key, keyInputs } = update;
  const before: ValueOf = (name) => item?.entries.get(name) ?? keyInputs.get(name);
  const isNewOrWritten = (name: string): boolean =>
    actionsOnInput(update, name).length > 0 || (keyInputs.has(name) && !item?.entries.has(name));
  const affected = table.derived.filter(
    (each) =>
      !item ||
      each.inputs.some(isNewOrWritten) ||
      (repairs && !key.entries.has(each.name) && isStale(table, each, before)),
  );
  if (!affected.length) return { actions: [], used: [] };

  const { entries } = updateItem(update.actions, item ?? key);
  const after: ValueOf = (name) =>
    entries.get(name) ?? (actionsOnInput(update, name).length ? undefined : keyInputs.get(name));
  const written = affected
    .flatMap(({ inputs }) => inputs)
    .filter((name) => actionsOnInput(update, name).length > 0);
  const actions = affected.flatMap((derivation) => {
    const storedKey = key.entries.get(derivation.name);
    if (!storedKey) {
      const value = nextDerivedValue(table, derivation, after, item && before, written);
      return replaceAction(fromSegments([derivation.name]), value);
    }
    // A key that was stored in another spelling stays, as long as its inputs do.
    const stays =
      (item && hasSameInputs(derivation, after, before)) ||
      equal(derivedValue(table, derivation, after), storedKey);
    return stays ? [] : refuseChangedKey(update, derivation);
  });
  // With `shop` missing before and after, `gsi1pk` is kept or removed by what the item holds now. So the write guards
  // that attribute and all its inputs.
  const compared = affected
    .filter(
      ({ required }) =>
        item && required.some((name) => isNullOrMissing(before(name)) && isNullOrMissing(after(name))),
    )
    .flatMap(({ name, inputs }) => [name, ...inputs].map((each) => [each]));
  const used = affected.flatMap(({ inputs }) => inputs).flatMap((name) => pathsReadFor(update, name));
  return { actions, used: [...used, ...compared] };
}

/** The stored paths on which an input's new value depends. */
function pathsReadFor(update: Update, name: string): Segments[] {
  const writers = actionsOnInput(update, name);
  const isReplaced = writers.some(
    (action) => targetOf(action).length === 1 && (action.kind === 'SET' || action.kind === 'REMOVE'),
  );
  return [
    ...(isReplaced ? [] : [[name]]),
    ...writers.flatMap(({ source }) => (source ? pathsIn(source) : [])),
  ];
}
