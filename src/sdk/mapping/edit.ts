// What a stored item becomes when a function changes the application's object.

import { attempted, getOwn, isEmptySet, isObject, isPlainObject } from '../../model/javascript.js';
import { MAX_DEPTH } from '../../model/limits.js';
import type { MapNode } from '../../model/nodes.js';
import type { Segments } from '../../model/segments.js';
import { equal } from '../../model/values/compare.js';
import { captureItem } from '../../model/values/item.js';
import { mapNode } from '../../model/values/make.js';
import { changeAt, plainAt } from './converters.js';
import { shownForm, steadyEncoder } from './encode.js';
import { carryOverMap } from './keep-unseen.js';
import { follower } from './list-moves.js';
import { type MappedTable, remapsItems, withStoredDerived } from './mapping.js';
import { copyOf, fieldsOf, isSurelySame, looksSame } from './objects.js';
import { withUnseenParts } from './packed.js';
import { type Edit, firstReadable, judgeBy, misreading, readBack, type Viewer } from './read-back.js';

export type EditFunction = (object: unknown) => unknown;

/** The object, and what it is encoded as, which shows a change to a private field too. */
interface View {
  readonly object: unknown;
  readonly emitted: unknown;
}

/** Gives the stored item itself where the application's form is unchanged, unless the item is written anyway. */
export async function editItem(
  table: MappedTable,
  stored: MapNode,
  object: unknown,
  change: EditFunction,
  isWrittenAnyway: boolean,
): Promise<Edit> {
  const copies = new Map<unknown, unknown>();
  const before = copyOf(object, copies);
  const toStored = steadyEncoder(table);
  const shown = shownForm(table, object);
  const restore = withUnseenParts(table, stored, shown);
  const seen = withStoredDerived(table, captureItem(toStored(restore(shown))), stored);

  const returned = await change(object);
  // An arrow function such as `(user) => user.visits++` returns something that is no item.
  const isItem = isObject(object) ? isObject(returned) : returned !== undefined;
  const after = isItem ? returned : object;
  if (!isWrittenAnyway && isSurelySame(before, after)) return { item: stored };

  const follow = follower(before, copies, after, seen);
  const complete = (item: unknown): MapNode =>
    withManaged(table, withStoredDerived(table, captureItem(item), stored), seen, stored);
  const changed = complete(toStored(restore(shownForm(table, after), follow)));
  const carried = (rewrites: boolean): MapNode =>
    carryOverMap(stored, seen, changed, [], { rewrites, follow });
  if (!remapsItems(table) && !table.mapping.conversions.length) return { item: carried(false) };

  const viewOf = (each: unknown): View => ({ object: each, emitted: toStored(shownForm(table, each)) });
  const viewer: Viewer = {
    view: async (item) => viewOf(await readBack(table, item)),
    emit: (view) => complete((view as View).emitted),
  };
  const wanted = viewOf(after);
  const judge = judgeBy(
    table,
    viewer,
    wanted,
    () => carried(true),
    (at) => at.slice(1),
  );
  const isUnchanged = equal(changed, withManaged(table, seen, seen, stored)) && !(await judge(stored));
  const edit =
    isUnchanged && !isWrittenAnyway
      ? { item: stored }
      : await firstReadable(carried(false), [() => carried(true), () => stored], judge);

  // The judge takes what a put would do for granted, but a new field that is stored nowhere is simply lost.
  for (const at of addedFields(before, after, [])) {
    const without = attempted(() => viewOf(changeAt(after, at, () => undefined)));
    if (!looksSame(wanted.emitted, without?.emitted)) continue;
    if (plainAt(await readBack(table, edit.item), at) === undefined) throw misreading(table, at);
  }
  return edit;
}

/** As in a put, a new object may leave out what extensions fill in. */
function withManaged(table: MappedTable, changed: MapNode, seen: MapNode, stored: MapNode): MapNode {
  const entries = new Map(changed.entries);
  for (const name of table.extensions.managed) {
    const value = entries.get(name) ?? seen.entries.get(name) ?? stored.entries.get(name);
    if (value) entries.set(name, value);
  }
  return mapNode(entries);
}

/** The paths through plain objects at which there was nothing, and now is something that is not blank. */
function addedFields(before: unknown, after: unknown, at: Segments): Segments[] {
  if (before === undefined) return after && fieldsOf(after)?.size !== 0 && !isEmptySet(after) ? [at] : [];
  if (!isPlainObject(before) || !isPlainObject(after) || at.length === MAX_DEPTH) return [];
  return Object.keys(after).flatMap((name) => addedFields(getOwn(before, name), after[name], [...at, name]));
}
