// A result may lack `user` though its item has `pk: 'USER#ada'`, and a put of it could then not compute that key. For
// such results alone, this file remembers the stored item.

import { isObject } from '../../model/javascript.js';
import type { TableConfig } from '../definition/config.js';
import type { Item } from '../support/item.js';
import { fromWire } from '../support/wire/from-wire.js';
import type { WireItem } from '../support/wire/to-wire.js';

/** The stored item that a result was read from. */
export interface Provenance {
  /** The table that read it. */
  readonly config: TableConfig;
  readonly stored: WireItem;
  /** Whether the result is only a part of the item. */
  readonly partial: boolean;
  /** The result in its stored form, as it was before the application could alter it. */
  encoded(): Item | undefined;
}

const ofResults = new WeakMap<object, Provenance>();
/** A spread copy is recognised by the dates and other objects that it shares with the result. */
const ofFields = new WeakMap<object, Provenance>();
/**
 * The start key of a query's result, for `cursorAt`. It is kept if a projection left the index's keys out, or if the
 * item was read from the table, where its index key may be newer.
 */
const startKeys = new WeakMap<object, WireItem>();

export function remember(result: object, provenance: Provenance): void {
  ofResults.set(result, provenance);
  for (const field of Object.values(result)) if (isObject(field)) ofFields.set(field, provenance);
}

/** The `item` of an error. The caller may write it back, as they would a result. */
export function itemForError(config: TableConfig, stored: WireItem): Item {
  const read = (): Item => fromWire(stored, config.readNumber);
  const item = read();
  if (config.keyCanBeRecomputed) remember(item, { config, stored, partial: false, encoded: read });
  return item;
}

export const provenanceOf = (object: unknown): Provenance | undefined =>
  isObject(object) ? ofResults.get(object) : undefined;

/**
 * The results that an object may be a copy of. A result comes first if the object shares the value of one of the
 * `keyFields` with it.
 */
export function possibleProvenances(object: unknown, keyFields: readonly string[]): Provenance[] {
  if (!isObject(object)) return [];
  const fields = [...keyFields.map((name) => (object as Item)[name]), ...Object.values(object)];
  const sources = [ofResults.get(object), ...fields.filter(isObject).map((field) => ofFields.get(field))];
  return [...new Set(sources)].filter((source) => source !== undefined);
}

export function rememberStartKey(result: unknown, key: WireItem): void {
  if (isObject(result)) startKeys.set(result, key);
}

export const rememberedStartKey = (result: unknown): WireItem | undefined =>
  isObject(result) ? startKeys.get(result) : undefined;
