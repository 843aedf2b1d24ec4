// Finds the stored item that one of the application's objects refers to. An object with `at: new Date(…)` usually means
// the key that the table computes from it. If it was read from an item whose key has that time without milliseconds, it
// means that item. `cursorAt` also takes a stored key that the object shows.

import { fail, named } from '../../model/fail.js';
import { pick, unlessThrown } from '../../model/javascript.js';
import type { MapNode, ValueNode } from '../../model/nodes.js';
import { equal } from '../../model/values/compare.js';
import { attributeIn, captureItem } from '../../model/values/item.js';
import { mapNode } from '../../model/values/make.js';
import type { TableConfig } from '../definition/config.js';
import { derivationOf, derivedOf, describeKeyInputs, fieldsFor } from '../definition/derivations.js';
import { encodeKeyFields, isPlainKey } from '../mapping/key-fields.js';
import { derivedValue, setDerived, withoutNulledAttributes } from '../rules/derived/index.js';
import type { Item } from '../support/item.js';
import { looksSame } from '../support/objects.js';
import { EXACT, fromWire, storedAttribute } from '../support/wire/from-wire.js';
import { mapToWire, type WireItem } from '../support/wire/to-wire.js';
import { type GivenKey, keyInAttributes, keyOf } from './given.js';
import { type Provenance, provenanceOf, rememberedStartKey } from './provenance.js';
import { computeKeyValue, findProvenance, storedKeyFields } from './recomputing.js';

/** The result that the object of a put came from, and what the put may keep of its stored item. `item` is the encoded object. */
export function sourceOfPut(
  config: TableConfig,
  object: unknown,
  item: Item,
): { provenance?: Provenance; readFrom?: WireItem } {
  const provenance = config.keyCanBeRecomputed && findProvenance(config, object, item);
  if (!provenance) return {};
  const { stored, partial, encoded } = provenance;
  if (!partial) return { provenance, readFrom: withoutNulledAttributes(config, item, stored, encoded) };
  // A projection that left out the key's fields gets no key, so that it cannot replace the whole item.
  const fields = fieldsFor(config, config.key.names);
  const hasKeyFields = fields.every((name) => item[name] !== undefined);
  return hasKeyFields
    ? { provenance, readFrom: pick(stored, [...config.key.names, ...fields]) }
    : { provenance };
}

/** Gives the item of a put its key, in place. `readFrom` is the stored item that its object was read from. */
export function addKey(config: TableConfig, item: Item, readFrom: WireItem | undefined): void {
  if (readFrom) Object.assign(item, storedKeyFields(config, readFrom));
  else
    for (const { name } of derivedOf(config, 'key'))
      setDerived(item, name, computeKeyValue(config, item, name));
}

/** The key of any object that has the key's fields. */
export function keyOfObject(config: TableConfig, object: unknown): MapNode {
  const item = encodedKeyFields(config, object, config.key.names);
  const provenance = findProvenance(config, object, item);
  const given = attributeIn(provenance ? storedKeyFields(config, provenance.stored) : item);
  return keyOf(config, (name) => {
    const derivation = provenance ? undefined : derivationOf(config, name);
    // An object may show a derived key and lack its inputs.
    return derivation?.required.every(given) ? derivedValue(config, derivation, given) : given(name);
  });
}

/** The attributes `names` of an object, and the fields that they are computed from, in their stored form. */
function encodedKeyFields(
  config: TableConfig,
  object: unknown,
  names: readonly string[],
  isPart = false,
): Item {
  const keyForms = [names, fieldsFor(config, names)];
  return encodeKeyFields(config, object, keyForms, isPart || provenanceOf(object)?.partial === true);
}

/**
 * `item` is the tracker's copy of `object`. It is in the stored form, unless `object` is one of the table's results.
 */
export function keyOfTracked(config: TableConfig, item: Item, object: unknown): GivenKey {
  const { names } = config.key;
  const encoded = unlessThrown(() => encodedKeyFields(config, item, names));
  const provenance =
    (encoded && findProvenance(config, object, encoded)) ?? findProvenance(config, object, item);
  const fields = provenance
    ? storedKeyFields(config, provenance.stored)
    : pick(item, [...names, ...fieldsFor(config, names)]);
  const given = keyInAttributes(config, captureItem(fields).entries);
  if (provenance) return given;

  const contradicted = derivedOf(config, 'key').find(({ name }) => {
    const computed = computeKeyValue(config, item, name);
    return computed && !equal(computed, given.key.entries.get(name));
  });
  if (
    contradicted &&
    !equal(
      unlessThrown(() => keyOfObject(config, item)),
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

/**
 * The key attributes `names` of an object, as they are stored, for a cursor. The object may be a result, a copy of one,
 * or a plain key.
 */
export function startKeyFor(
  config: TableConfig,
  object: unknown,
  names: readonly string[],
  partial: boolean,
): WireItem {
  const hasAll = (stored: WireItem | undefined): boolean => names.every((name) => stored?.[name]);
  const [startKey, own] = [rememberedStartKey(object), provenanceOf(object)];
  if (startKey && hasAll(startKey)) return startKey;
  if (own?.config.key === config.key && hasAll(own.stored) && hasKeyAsRead(own, object)) return own.stored;

  const isPart = partial || isPlainKey(config, object, names);
  const item = { ...fromWire(startKey ?? {}, EXACT), ...encodedKeyFields(config, object, names, isPart) };
  const provenance = findProvenance(config, object, item);
  const [shown, read] = [attributeIn(item), provenance?.encoded()];

  // If an object has both `sk` and an `id` that would give another `sk`, the cursor takes `sk`, since the item is
  // stored there.
  function valueFor(name: string): ValueNode | undefined {
    const isHiddenKey = item[name] === undefined && config.key.names.includes(name);
    const isAsRead = read && (isHiddenKey || looksSame(item[name], read[name]));
    return (
      (isAsRead ? storedAttribute(provenance?.stored)(name) : undefined) ??
      shown(name) ??
      computeKeyValue(config, item, name)
    );
  }
  const place = new Map(keyOf(config, valueFor).entries);
  for (const name of names) {
    const value = place.get(name) ?? valueFor(name);
    if (value) place.set(name, value);
  }
  return mapToWire(mapNode(place));
}

function hasKeyAsRead({ config, encoded }: Provenance, result: unknown): boolean {
  const [now, read] = [unlessThrown(() => encodedKeyFields(config, result, config.key.names)), encoded()];
  return (
    !now || !read || fieldsFor(config, config.key.names).every((name) => looksSame(now[name], read[name]))
  );
}
