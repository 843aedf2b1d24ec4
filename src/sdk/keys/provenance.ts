// All that tables remember of the objects that they have returned. It serves one purpose: to find the stored key and
// derived attributes of a result from which those cannot be computed again. Other results are not remembered.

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
/** For results of a query that lack the keys of its index, or that were looked up and may have moved since. */
const startKeys = new WeakMap<object, WireItem>();

export function remember(result: object, provenance: Provenance): void {
  ofResults.set(result, provenance);
  for (const field of Object.values(result)) if (isObject(field)) ofFields.set(field, provenance);
}

/** A stored item as an error shows it. The caller may go on with it as with a result. */
export function itemForError(config: TableConfig, stored: WireItem): Item {
  const read = (): Item => fromWire(stored, config.readNumber);
  const item = read();
  if (config.keyCanBeRecomputed) remember(item, { config, stored, partial: false, encoded: read });
  return item;
}

export const provenanceOf = (object: unknown): Provenance | undefined =>
  isObject(object) ? ofResults.get(object) : undefined;

/** The items that an object may be a copy of. Those that it shares one of the `keyFields` with come first. */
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
