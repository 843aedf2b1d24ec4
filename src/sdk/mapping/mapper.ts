// The one object through which the rest of a table uses its converters, its codec and its `afterRead` hooks.

import type { MapNode } from '../../model/nodes.js';
import type { Segments } from '../../model/segments.js';
import type { Item } from '../extensions/extension.js';
import type { WireItem } from '../wire/to-wire.js';
import { decodablePath } from './converters.js';
import { decodePlain, type Origin } from './decode.js';
import { type EditFunction, editItem } from './edit.js';
import type { MappedTable } from './mapping.js';
import { itemFor, itemOrPartFor, type Named, placeOf } from './naming.js';
import { type MappedPatch, type Patched, patchItem, takePatch } from './patch.js';
import type { Edit } from './read-back.js';
import { presenter } from './results.js';
import { storedStamp } from './stamps.js';

export interface Mapper {
  /** The item to store for the application's object. */
  itemFor(object: unknown): Named;
  /** The same for an object that may be only a part of an item. */
  itemOrPartFor(object: unknown): Named;
  /** The stored attributes that place an object in an index. */
  placeOf(object: unknown, names: readonly string[], partial: boolean): Item;
  /** Gives a function from stored items to results. */
  presenter(origin: Origin): (stored: WireItem) => unknown;
  /** The application's object for an item that has already passed the `afterRead` hooks. */
  decode(item: Item): unknown;
  /** Checks and copies a merge patch. */
  takePatch(changes: unknown, keepNulls: boolean): MappedPatch;
  /** The item that a patch makes of the stored one. */
  applyPatch(patch: MappedPatch, stored: MapNode): Promise<Patched>;
  /** The item that the function given to `modify` makes of the stored one. */
  applyEdit(edit: EditFunction, stored: MapNode, isWrittenAnyway: boolean): Promise<Edit>;
  /** The path itself, or that of the converted value around it, since only a whole value can be decoded. */
  decodablePath(path: Segments): Segments;
  /** A timestamp in the stored form of the attribute `name`. */
  storedStamp(name: string, stamp: unknown): unknown;
}

export const mapperFor = (table: MappedTable): Mapper => ({
  itemFor: (object) => itemFor(table, object),
  itemOrPartFor: (object) => itemOrPartFor(table, object),
  placeOf: (object, names, partial) => placeOf(table, object, names, partial),
  presenter: (origin) => presenter(table, origin),
  decode: (item) => decodePlain(table, item),
  takePatch: (changes, keepNulls) => takePatch(table, changes, keepNulls),
  applyPatch: (patch, stored) => patchItem(table, patch, stored),
  applyEdit: (edit, stored, isWrittenAnyway) => editItem(table, stored, edit, isWrittenAnyway),
  decodablePath: (path) => decodablePath(table, path),
  storedStamp: (name, stamp) => storedStamp(table, name, stamp),
});
