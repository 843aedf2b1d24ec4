// Which item one of the application's objects means. `put`, `keyOf`, `save` and `cursorAt` all take the key that the
// table spells for the object, or else the stored spelling of that same key.

import { fail, named } from '../../model/fail.js';
import { attempted, pick } from '../../model/javascript.js';
import type { MapNode } from '../../model/nodes.js';
import { equal } from '../../model/values/compare.js';
import { attributeIn, captureItem } from '../../model/values/item.js';
import { mapNode } from '../../model/values/make.js';
import type { TableConfig } from '../definition/config.js';
import type { Item } from '../extensions/extension.js';
import { looksSame } from '../mapping/objects.js';
import {
  derivationOf,
  deriveAlike,
  derivedOf,
  derivedValue,
  describeKeyInputs,
  fieldsFor,
  setDerived,
} from '../rules/derived/derivation.js';
import { fromWire, wireReader } from '../wire/from-wire.js';
import { mapToWire, type WireItem } from '../wire/to-wire.js';
import { type GivenKey, keyAmong, keyOf } from './given.js';
import { type Provenance, provenanceOf, startKeyOf } from './memory.js';
import { sourceOf, spell, storedKeyFields } from './spelling.js';

/** Gives the item of a put its key, in place. `source` is the stored item that its object was read from. */
export function addKey(config: TableConfig, item: Item, source: WireItem | undefined): void {
  if (source) Object.assign(item, storedKeyFields(config, source));
  else for (const { name } of derivedOf(config, 'key')) setDerived(item, name, spell(config, item, name));
}

/** The key of any object that has the key's fields. */
export function keyOfObject(config: TableConfig, object: unknown): MapNode {
  const item = encodedKeyFields(config, object, config.key.names);
  return keyOfEncoded(config, object, item, sourceOf(config, object, item));
}

function keyOfEncoded(
  config: TableConfig,
  object: unknown,
  item: Item,
  source: Provenance | undefined,
): MapNode {
  const given = attributeIn(source ? storedKeyFields(config, source.stored) : item);
  const reader = provenanceOf(object)?.config;
  return keyOf(config, (name) => {
    const derivation = source ? undefined : derivationOf(config, name);
    if (!derivation) return given(name);
    if (derivation.required.every(given)) return derivedValue(config, derivation, given);
    // An object may show a derived key and lack its inputs. A key that another rule derived is not this table's.
    return reader && derivationOf(reader, name) && !deriveAlike(config, reader, name)
      ? undefined
      : given(name);
  });
}

/** The attributes `names` of an object, and the fields that they are spelt from, in their stored form. */
function encodedKeyFields(
  config: TableConfig,
  object: unknown,
  names: readonly string[],
  isPart = false,
): Item {
  const spellings = [names, fieldsFor(config, names)];
  return config.mapper.keys.encodeFields(object, spellings, isPart || provenanceOf(object)?.partial === true);
}

/** `item` is the tracker's copy of `object`. It is in the stored form, unless `object` is one of the table's results. */
export function keyOfTracked(config: TableConfig, item: Item, object: unknown): GivenKey {
  const { names } = config.key;
  const source = sourceOf(config, object, attempted(() => encodedKeyFields(config, item, names)) ?? item);
  const fields = source
    ? storedKeyFields(config, source.stored)
    : pick(item, [...names, ...fieldsFor(config, names)]);
  const given = keyAmong(config, captureItem(fields).entries);
  if (source) return given;

  const contradicted = derivedOf(config, 'key').find(({ name }) => {
    const spelt = spell(config, item, name);
    return spelt && !equal(spelt, given.key.entries.get(name));
  });
  if (
    contradicted &&
    !equal(
      attempted(() => keyOfObject(config, item)),
      given.key,
    )
  ) {
    fail(
      'invalid-key',
      `tell which item to save: the tracked ${named([contradicted.name])} is not the one that ${describeKeyInputs(config, [contradicted.name])} gives`,
      'Track the very object that this table returned, or pass the key that you mean to update()',
      [contradicted.name],
    );
  }
  return given;
}

/** The stored attributes `names` that place an object in an index. It may be any result, a copy of one, or a plain key. */
export function placeOf(
  config: TableConfig,
  object: unknown,
  names: readonly string[],
  partial: boolean,
): WireItem {
  const hasAll = (stored: WireItem | undefined): boolean => names.every((name) => stored?.[name]);
  const [startKey, own] = [startKeyOf(object), provenanceOf(object)];
  if (startKey && hasAll(startKey)) return startKey;
  if (own?.config.key === config.key && hasAll(own.stored) && hasKeyAsRead(own, object)) return own.stored;

  const isPart = partial || config.mapper.keys.isPlainKey(object, names);
  const item = { ...fromWire(startKey ?? {}, 'exact'), ...encodedKeyFields(config, object, names, isPart) };
  const source = sourceOf(config, object, item);
  const key = keyOfEncoded(config, object, item, source);
  const shown = attributeIn(item);
  // A copy that was given another key still shows the derived attributes of the item that it was copied from.
  const isOtherItem =
    !source && [...key.entries].some(([name, value]) => shown(name) && !equal(shown(name), value));
  const read = source?.encoded();

  const place = new Map(key.entries);
  for (const name of names.filter((each) => !place.has(each))) {
    const stored = read && looksSame(item[name], read[name]) ? wireReader(source?.stored)([name]) : undefined;
    const value = stored ?? (isOtherItem ? undefined : shown(name)) ?? spell(config, item, name);
    if (value) place.set(name, value);
  }
  return mapToWire(mapNode(place));
}

function hasKeyAsRead({ config, encoded }: Provenance, result: unknown): boolean {
  const [now, read] = [attempted(() => encodedKeyFields(config, result, config.key.names)), encoded()];
  return (
    !now || !read || fieldsFor(config, config.key.names).every((name) => looksSame(now[name], read[name]))
  );
}
