// What a merge patch does to a stored item. It speaks of the shown item: with converted values, and without the codec.
import { type PatchPlan, planPatch } from '../../changes/merge-patch.js';
import { parentsOf, restate } from '../../changes/parents.js';
import { updateItem } from '../../evaluate/update.js';
import { replaceAction } from '../../model/grammar/actions.js';
import { isEmptySet, isMap, isMapLike } from '../../model/javascript.js';
import { MAX_DEPTH } from '../../model/limits.js';
import type { MapNode, ValueNode } from '../../model/nodes.js';
import { fromSegments } from '../../model/path.js';
import type { Segments } from '../../model/segments.js';
import { targetOf } from '../../model/tree.js';
import { capture } from '../../model/values/capture.js';
import { captureItem } from '../../model/values/item.js';
import { valueAt } from '../../model/values/parts.js';
import { nodeToPlain } from '../wire/from-wire.js';
import { mapToWire } from '../wire/to-wire.js';
import { changeAt, convert, convertValue, plainAt } from './converters.js';
import { shownForm, steadyEncoder } from './encode.js';
import { explainFault } from './faults.js';
import { carryOver, carryOverMap } from './keep-unseen.js';
import { type Conversion, type MappedTable, remapsItems, withStoredDerived } from './mapping.js';
import { copyOf, fieldsOf, isSurelySame, setField } from './objects.js';
import { withUnseenParts } from './packed.js';
import { type Edit, firstReadable, judgeBy, readBack, type Viewer } from './read-back.js';

/** A patch, taken in and checked. */
export interface MappedPatch {
  /** What it does outside converted values, and to those that it replaces whole. */
  readonly plan: PatchPlan;
  /** The converted values that it merges into, which takes the stored ones. */
  readonly merges: readonly Conversion[];
  readonly keepNulls: boolean;
  /** Whether `plan` is right for any stored item. */
  readonly isPlain: boolean;
  /** A copy of it, unless it is plain. */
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
  const isPlain = !merges.length && !remapsItems(table);
  return { plan, merges, keepNulls, isPlain, changes: isPlain ? undefined : copyOf(patch) };
}

/** Unlike `changeAt`, this takes a `null` away too. */
function withoutField(patch: unknown, name: string): unknown {
  if (plainAt(patch, [name]) === undefined) return patch;
  return isMap(patch) ? new Map(patch).set(name, undefined) : { ...(patch as object), [name]: undefined };
}

/** RFC 7396 on the application's values. A `Map` stays one, and an instance keeps its class. */
function merged(target: unknown, patch: unknown, keepNulls: boolean, depth = 0): unknown {
  if (!isMapLike(patch) || depth > MAX_DEPTH) return patch;
  const old = Array.isArray(target) ? undefined : fieldsOf(target);
  const fields = new Map(old);
  for (const [name, value] of isMap(patch) ? patch : Object.entries(patch)) {
    if ((value === null && !keepNulls) || isEmptySet(value)) fields.delete(name);
    else if (value !== undefined) fields.set(name, merged(fields.get(name), value, keepNulls, depth + 1));
  }
  const model = old ? target : patch;
  if (isMap(model)) return fields;
  // What `fieldsOf` passes over, such as an empty set, is still a field to the application.
  const object = Object.create(Object.getPrototypeOf(model));
  for (const [name, value] of old ? Object.entries(target as object) : []) {
    if (!old?.has(name)) setField(object, name, value);
  }
  for (const [name, value] of fields) setField(object, name as string, value);
  return object;
}

/** The item that the patch makes of `base`. */
function applied(table: MappedTable, patch: MappedPatch, base: MapNode, rewrites: boolean): MapNode {
  const replacements = patch.merges.map((conversion) => {
    const { at } = conversion;
    const stored = valueAt(base, at);
    const old = stored && stored.type !== 'NULL' ? decoded(table, conversion, base) : undefined;
    const value = merged(old, plainAt(patch.changes, at), patch.keepNulls);
    if (isSurelySame(old, value)) return replaceAction(fromSegments(at), stored);
    const [seen, changed] = [old, value].map((each) =>
      each === undefined ? each : capture(convertValue(conversion, 'encode', each), at),
    );
    return replaceAction(fromSegments(at), carryOver(stored, seen, changed, at, { rewrites }));
  });
  const actions = [...patch.plan.actions, ...replacements];
  return updateItem(restate(actions, parentsOf(actions, patch.plan.emptyMaps), base, true).actions, base);
}

function decoded(table: MappedTable, conversion: Conversion, item: MapNode): unknown {
  try {
    return convertValue(
      conversion,
      'decode',
      nodeToPlain(valueAt(item, conversion.at) as ValueNode, table.numbers),
    );
  } catch (error) {
    throw explainFault(table, error, mapToWire(item), false);
  }
}

export interface Patched extends Edit {
  /** Whether the patch's own `plan` makes this item. */
  readonly isPlain: boolean;
  /** What of the stored item it depends on. */
  readonly used: readonly Segments[] | 'item';
}

/** An item in an old form is upgraded where the patch would otherwise be misread. `stored` may be just a key. */
export async function patchItem(table: MappedTable, patch: MappedPatch, stored: MapNode): Promise<Patched> {
  // Where only converters are at work, the values that the patch leaves alone need not be readable.
  const conversions = table.mapping.conversions.filter(({ at }) => plainAt(patch.changes, at) !== undefined);
  const scope = remapsItems(table) ? table : { ...table, mapping: { codec: undefined, conversions } };
  const toStored = steadyEncoder(scope);
  const viewer: Viewer = {
    view: async (item) => shownForm(scope, await readBack(scope, item)),
    emit: (shown) => withStoredDerived(table, captureItem(toStored(shown)), stored),
  };
  const used = remapsItems(table)
    ? 'item'
    : [...patch.plan.actions.map(targetOf), ...patch.plan.emptyMaps, ...patch.merges.map(({ at }) => at)].map(
        (at) => at.slice(0, 1),
      );
  const gentle = applied(table, patch, stored, false);
  const before = patch.isPlain ? undefined : await viewer.view(stored).catch(() => undefined);
  // What could not be read before has no meaning to keep, and the patch may be its repair.
  if (before === undefined) return { item: gentle, isPlain: !patch.merges.length, used };

  const wanted = merged(before, patch.changes, patch.keepNulls);
  const upgraded = (): MapNode => {
    const emitted = viewer.emit(withUnseenParts(scope, stored, before)(wanted));
    return applied(table, patch, carryOverMap(stored, emitted, emitted, [], { rewrites: true }), true);
  };
  const judge = judgeBy(table, viewer, wanted, upgraded);
  const edit = await firstReadable(gentle, [() => applied(table, patch, stored, true), upgraded], judge);
  return { ...edit, isPlain: edit.item === gentle && !patch.merges.length, used };
}
