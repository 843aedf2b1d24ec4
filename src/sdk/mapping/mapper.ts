// A table's converters, codec and `afterRead` hooks, bound to that table.

import type { MapNode } from '../../model/nodes.js';
import type { ItemPath } from '../../model/segments.js';
import type { DerivedAttributes } from '../extensions/traits.js';
import type { Item } from '../support/item.js';
import { decodablePath } from './converters.js';
import { type DecodeOptions, Decoder, WHOLE_ITEM } from './decode.js';
import { encode } from './encode.js';
import { KeyMapper } from './key-fields.js';
import { derivedAttributes, type MappedTable } from './mapping.js';
import { type EditFunction, editItem } from './reconcile/edit.js';
import { defaultsThatWouldChange, isReadFromOtherAttribute } from './reconcile/fallbacks.js';
import { type MappedPatch, type Patched, patchItem, takePatch } from './reconcile/patch.js';
import type { Edit } from './reconcile/read-back.js';
import { storedStamp } from './timestamps.js';

export interface Mapper {
  // Whole items.

  /** The stored form of the application's object, not yet checked. A part of an item does not pass the codec. */
  encode(object: unknown, isPart?: boolean): unknown;
  /** Makes results of stored items. */
  decoder(decoding: DecodeOptions): Decoder;
  /** The application's object for an item that has already passed the `afterRead` hooks. */
  decodeRead(item: Item): unknown;

  // Changes.

  /** Checks and copies a merge patch. */
  takePatch(changes: unknown, keepNulls: boolean): MappedPatch;
  /** The item that a patch makes of the stored one, with these defaults in their stored form. */
  applyPatch(patch: MappedPatch, stored: MapNode, defaults?: Item): Promise<Patched>;
  /** The item that the function given to `modify` makes of the stored one, whose result is `object`. */
  applyEdit(edit: EditFunction, stored: MapNode, object: unknown, isWrittenAnyway: boolean): Promise<Edit>;

  // Single attributes.

  /** The path itself, or that of the converted value around it, since only a whole value can be decoded. */
  decodablePath(path: ItemPath): ItemPath;
  /** A timestamp in the stored form of the attribute `name`. */
  storedStamp(name: string, stamp: unknown): unknown;
  /** The names of the defaults that would change what the application sees in a stored item. */
  defaultsThatWouldChange(stored: MapNode, defaults: Item): Promise<string[]>;
  /** Whether the codec reads the field `name` of a new item from another of its attributes. */
  isReadFromOtherAttribute(item: Item, name: string): boolean;
  readonly keys: KeyMapper;
  readonly derived: DerivedAttributes;
}

export function mapperFor(table: MappedTable): Mapper {
  return {
    encode: (object, isPart) => encode(table, object, isPart),
    decoder: (decoding) => new Decoder(table, decoding),
    decodeRead: (item) => new Decoder(table, WHOLE_ITEM).decodeAfterHooks(item),
    takePatch: (changes, keepNulls) => takePatch(table, changes, keepNulls),
    applyPatch: (patch, stored, defaults) => patchItem(table, patch, stored, defaults),
    applyEdit: (edit, stored, object, isWrittenAnyway) =>
      editItem(table, stored, object, edit, isWrittenAnyway),
    decodablePath: (path) => decodablePath(table, path),
    storedStamp: (name, stamp) => storedStamp(table, name, stamp),
    defaultsThatWouldChange: (stored, defaults) => defaultsThatWouldChange(table, stored, defaults),
    isReadFromOtherAttribute: (item, name) => isReadFromOtherAttribute(table, item, name),
    keys: new KeyMapper(table),
    derived: derivedAttributes(table),
  };
}
