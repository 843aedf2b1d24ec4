// What a merge patch does to a stored item. A patch has the shown form: its values pass the converters, but not the
// codec.

import { parentsOf, rewriteForMissingParents } from '../../../changes/parents.js';
import { updateItem } from '../../../evaluate/update.js';
import { replaceAction } from '../../../model/grammar/actions.js';
import { isEmptySet, isMap, isMapLike } from '../../../model/javascript.js';
import { MAX_DEPTH } from '../../../model/limits.js';
import type { MapNode, ValueNode } from '../../../model/nodes.js';
import { fromSegments } from '../../../model/path.js';
import type { Segments } from '../../../model/segments.js';
import { targetOf } from '../../../model/tree.js';
import { capture } from '../../../model/values/capture.js';
import { asRead, captureItem } from '../../../model/values/item.js';
import { valueAt } from '../../../model/values/parts.js';
import { type PatchPlan, planPatch } from '../../../operands/merge-patch.js';
import type { Item } from '../../support/item.js';
import { copyOf, fieldsOf, isSurelySame, setField } from '../../support/objects.js';
import { mapToWire } from '../../support/wire/to-wire.js';
import { changeAt, convert, convertValue, plainAt } from '../converters.js';
import { explainFault } from '../decode-errors.js';
import { encodeByCodec, memoizedEncoder } from '../encode.js';
import { type Conversion, type MappedTable, mapsWholeItems, withStoredDerived } from '../mapping.js';
import { mergeChange, mergeMapChange } from './keep-unseen.js';
import { unseenPartsRestorer } from './packed.js';
import { type Edit, firstThatReadsBack, readBack, readBackCheck, type Viewer } from './read-back.js';

/** A checked copy of a patch. */
export interface MappedPatch {
  /** The actions for every field of the patch but those in `merges`. */
  readonly plan: PatchPlan;
  /** The converted values into which the patch merges an object. That needs their stored values. */
  readonly merges: readonly Conversion[];
  readonly keepNulls: boolean;
  /** Whether `plan` is right for any stored item. */
  readonly isPlain: boolean;
  /** A copy of the caller's patch. It is absent if `isPlain`. */
  readonly changes: unknown;
}

export function takePatch(table: MappedTable, given: unknown, keepNulls: boolean): MappedPatch {
  const patch = table.derived.reduce((left, { name }) => withoutField(left, name), given);
  const { conversions } = table.mapping;
  const merges = conversions.filter(({ at }) => isMapLike(plainAt(patch, at)));
  const rest = merges.reduce((left, { at }) => changeAt(left, at, () => undefined), patch);
  const plan = planPatch(
    convert(conversions, 'encode', rest),
    conversions.map(({ at }) => at),
    keepNulls,
  );
  const isPlain = !merges.length && !mapsWholeItems(table);
  return { plan, merges, keepNulls, isPlain, changes: isPlain ? undefined : copyOf(patch) };
}

/** Leaves a field out of a patch, even if it is `null`. */
function withoutField(patch: unknown, name: string): unknown {
  if (plainAt(patch, [name]) === undefined) return patch;
  return isMap(patch) ? new Map(patch).set(name, undefined) : { ...(patch as object), [name]: undefined };
}

/** RFC 7396 on the application's values. A `Map` stays one, and an instance keeps its class. */
function mergeValues(target: unknown, patch: unknown, keepNulls: boolean, depth = 0): unknown {
  if (!isMapLike(patch) || depth > MAX_DEPTH) return patch;
  const old = Array.isArray(target) ? undefined : fieldsOf(target);
  const fields = new Map(old);
  for (const [name, value] of isMap(patch) ? patch : Object.entries(patch)) {
    if ((value === null && !keepNulls) || isEmptySet(value)) fields.delete(name);
    else if (value !== undefined)
      fields.set(name, mergeValues(fields.get(name), value, keepNulls, depth + 1));
  }
  const model = old ? target : patch;
  if (isMap(model)) return fields;
  // `fieldsOf` skips some fields, such as an empty set, which the application's object still has to keep.
  const object = Object.create(Object.getPrototypeOf(model));
  for (const [name, value] of old ? Object.entries(target as object) : []) {
    if (!old?.has(name)) setField(object, name, value);
  }
  for (const [name, value] of fields) setField(object, name as string, value);
  return object;
}

/** The item that the patch makes of `base`. */
function applyTo(table: MappedTable, patch: MappedPatch, base: MapNode, rewrites: boolean): MapNode {
  const replacements = patch.merges.map((conversion) => {
    const { at } = conversion;
    const stored = valueAt(base, at);
    const old = stored && stored.type !== 'NULL' ? decodeValueAt(table, conversion, base) : undefined;
    const value = mergeValues(old, plainAt(patch.changes, at), patch.keepNulls);
    if (isSurelySame(old, value)) return replaceAction(fromSegments(at), stored);
    const [seen, changed] = [old, value].map((each) =>
      each === undefined ? each : capture(convertValue(conversion, 'encode', each), at),
    );
    return replaceAction(fromSegments(at), mergeChange(stored, seen, changed, at, { rewrites }));
  });
  const actions = [...patch.plan.actions, ...replacements];
  return updateItem(
    rewriteForMissingParents(actions, parentsOf(actions, patch.plan.emptyMaps), base, true).actions,
    base,
  );
}

function decodeValueAt(table: MappedTable, conversion: Conversion, item: MapNode): unknown {
  try {
    return convertValue(
      conversion,
      'decode',
      asRead(valueAt(item, conversion.at) as ValueNode, table.readNumber),
    );
  } catch (error) {
    throw explainFault(table, error, mapToWire(item), false);
  }
}

export interface Patched extends Edit {
  /** Whether the actions of the patch's `plan` give this item, so that they can be sent as they are. */
  readonly isPlain: boolean;
  /** The stored paths that the result depends on, which the write has to guard. */
  readonly used: readonly Segments[] | 'item';
}

/**
 * Applies a patch. An item in an old format is upgraded if the patch would otherwise be read back wrongly. For an
 * upsert of a missing item, `stored` is just the key. `defaults` are attributes to add, in their stored form.
 */
export async function patchItem(
  table: MappedTable,
  given: MappedPatch,
  stored: MapNode,
  defaults: Item = {},
): Promise<Patched> {
  const filling = [...captureItem(defaults).entries].map(([name, value]) =>
    replaceAction(fromSegments([name]), value),
  );
  const patch = { ...given, plan: { ...given.plan, actions: [...given.plan.actions, ...filling] } };
  // Without a codec or a hook, only the values that the patch touches are decoded, so a bad value elsewhere does no
  // harm.
  const conversions = table.mapping.conversions.filter(({ at }) => plainAt(patch.changes, at) !== undefined);
  const scope = mapsWholeItems(table) ? table : { ...table, mapping: { codec: undefined, conversions } };
  const toStored = memoizedEncoder(scope);
  const viewer: Viewer = {
    view: async (item) => encodeByCodec(scope, await readBack(scope, item)),
    emit: (shown) => withStoredDerived(table, captureItem(toStored(shown)), stored),
  };
  const used = mapsWholeItems(table)
    ? 'item'
    : [...patch.plan.actions.map(targetOf), ...patch.plan.emptyMaps, ...patch.merges.map(({ at }) => at)].map(
        (at) => at.slice(0, 1),
      );
  const minimal = applyTo(table, patch, stored, false);
  const before = patch.isPlain ? undefined : await viewer.view(stored).catch(() => undefined);
  // If the stored item cannot be decoded, there is nothing to compare with, and the patch may be what repairs it.
  if (before === undefined) return { item: minimal, isPlain: !patch.merges.length, used };

  const shownDefaults = convert(scope.mapping.conversions, 'decode', defaults);
  const wanted = mergeValues(mergeValues(before, patch.changes, patch.keepNulls), shownDefaults, true);
  const upgraded = (): MapNode => {
    const emitted = viewer.emit(unseenPartsRestorer(scope, stored, before)(wanted));
    return applyTo(table, patch, mergeMapChange(stored, emitted, emitted, [], { rewrites: true }), true);
  };
  const check = readBackCheck(table, viewer, wanted, upgraded);
  const edit = await firstThatReadsBack(
    minimal,
    [() => applyTo(table, patch, stored, true), upgraded],
    check,
  );
  return { ...edit, isPlain: edit.item === minimal && !patch.merges.length, used };
}
