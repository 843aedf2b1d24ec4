// Works out the item to store after the function of `modify` has changed the application's object.

import { getOwn, isEmptySet, isObject, isPlainObject, unlessThrown } from '../../../model/javascript.js';
import { MAX_DEPTH } from '../../../model/limits.js';
import type { MapNode } from '../../../model/nodes.js';
import type { Segments } from '../../../model/segments.js';
import { equal } from '../../../model/values/compare.js';
import { captureItem } from '../../../model/values/item.js';
import { mapNode } from '../../../model/values/make.js';
import { copyOf, fieldsOf, isSurelySame, looksSame } from '../../support/objects.js';
import { changeAt, plainAt } from '../converters.js';
import { encodeByCodec, memoizedEncoder } from '../encode.js';
import { type MappedTable, mapsWholeItems, withStoredDerived } from '../mapping.js';
import { mergeMapChange } from './keep-unseen.js';
import { elementTracker } from './list-moves.js';
import { unseenPartsRestorer } from './packed.js';
import {
  type Edit,
  firstThatReadsBack,
  misreadError,
  readBack,
  readBackCheck,
  type Viewer,
} from './read-back.js';

export type EditFunction = (object: unknown) => unknown;

/** An object together with its encoded form. Comparing that form too reveals a change to a private field. */
interface View {
  readonly object: unknown;
  readonly emitted: unknown;
}

/**
 * Runs the function of `modify`, and returns the item to store. If the function changed nothing, that is the stored
 * item itself, unless a write is due anyway.
 */
export async function editItem(
  table: MappedTable,
  stored: MapNode,
  object: unknown,
  change: EditFunction,
  isWrittenAnyway: boolean,
): Promise<Edit> {
  const copies = new Map<unknown, unknown>();
  const before = copyOf(object, copies);
  const toStored = memoizedEncoder(table);
  const shown = encodeByCodec(table, object);
  const restore = unseenPartsRestorer(table, stored, shown);
  const seen = withStoredDerived(table, captureItem(toStored(restore(shown))), stored);

  const returned = await change(object);
  // An arrow function such as `(user) => user.visits++` returns something that is not an item.
  const isItem = isObject(object) ? isObject(returned) : returned !== undefined;
  const after = isItem ? returned : object;
  if (!isWrittenAnyway && isSurelySame(before, after)) return { item: stored };

  const trackElements = elementTracker(before, copies, after, seen);
  const complete = (item: unknown): MapNode =>
    withManagedAttributes(table, withStoredDerived(table, captureItem(item), stored), seen, stored);
  const changed = complete(toStored(restore(encodeByCodec(table, after), trackElements)));
  const mergeEdit = (rewrites: boolean): MapNode =>
    mergeMapChange(stored, seen, changed, [], { rewrites, trackElements });
  if (!mapsWholeItems(table) && !table.mapping.conversions.length) return { item: mergeEdit(false) };

  const viewOf = (each: unknown): View => ({ object: each, emitted: toStored(encodeByCodec(table, each)) });
  const viewer: Viewer = {
    view: async (item) => viewOf(await readBack(table, item)),
    emit: (view) => complete((view as View).emitted),
  };
  const wanted = viewOf(after);
  const check = readBackCheck(
    table,
    viewer,
    wanted,
    () => mergeEdit(true),
    (at) => at.slice(1),
  );
  const isUnchanged =
    equal(changed, withManagedAttributes(table, seen, seen, stored)) && !(await check(stored));
  const edit =
    isUnchanged && !isWrittenAnyway
      ? { item: stored }
      : await firstThatReadsBack(mergeEdit(false), [() => mergeEdit(true), () => stored], check);

  // If the function adds a field that the codec drops, a put would lose it too, so the check above lets it pass. It is
  // refused here.
  for (const at of addedFields(before, after, [])) {
    const without = unlessThrown(() => viewOf(changeAt(after, at, () => undefined)));
    if (!looksSame(wanted.emitted, without?.emitted)) continue;
    if (plainAt(await readBack(table, edit.item), at) === undefined) throw misreadError(table, at);
  }
  return edit;
}

/** The function of `modify` may return an item without its `version` or `createdAt`. This keeps such attributes. */
function withManagedAttributes(
  table: MappedTable,
  changed: MapNode,
  seen: MapNode,
  stored: MapNode,
): MapNode {
  const entries = new Map(changed.entries);
  for (const name of table.extensions.managed) {
    const value = entries.get(name) ?? seen.entries.get(name) ?? stored.entries.get(name);
    if (value) entries.set(name, value);
  }
  return mapNode(entries);
}

/** The paths of the fields that `after` adds to `before`. Falsy and empty values do not count. */
function addedFields(before: unknown, after: unknown, at: Segments): Segments[] {
  if (before === undefined) return after && fieldsOf(after)?.size !== 0 && !isEmptySet(after) ? [at] : [];
  if (!isPlainObject(before) || !isPlainObject(after) || at.length === MAX_DEPTH) return [];
  return Object.keys(after).flatMap((name) => addedFields(getOwn(before, name), after[name], [...at, name]));
}
