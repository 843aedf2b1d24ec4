// A table computes a key from an object's fields, through its converters and derivations. Another tool or an earlier
// template may have stored that key in another spelling, such as a time without milliseconds. This file tells when to
// use the stored spelling.

import { unlessThrown } from '../../model/javascript.js';
import type { ValueNode } from '../../model/nodes.js';
import { equal } from '../../model/values/compare.js';
import { attributeIn } from '../../model/values/item.js';
import type { Description, TableConfig } from '../definition/config.js';
import { derivationOf, deriveAlike, fieldsFor } from '../definition/derivations.js';
import { roundTripTest } from '../mapping/key-fields.js';
import { derivedValue, recomputingTest } from '../rules/derived/index.js';
import type { Item } from '../support/item.js';
import { looksSame } from '../support/objects.js';
import { EXACT, mayBeRounded, pickFromWire, storedAttribute } from '../support/wire/from-wire.js';
import type { WireItem } from '../support/wire/to-wire.js';
import { type Provenance, possibleProvenances, provenanceOf } from './provenance.js';

/** The value that a table gives a key attribute of this item. It ignores a derived value that the item already has. */
export function computeKeyValue(table: Description, item: Item, name: string): ValueNode | undefined {
  const derivation = derivationOf(table, name);
  return derivation ? derivedValue(table, derivation, attributeIn(item)) : attributeIn(item)(name);
}

type RecomputingTest = (result: Item, stored: WireItem) => boolean;

/**
 * Gives a test of whether a put of a result would store its keys and derived attributes as they are. Returns
 * `undefined` if that is so for every result.
 */
export function keyRecomputingTest(table: Description): RecomputingTest | undefined {
  const { key, indexes, readNumber } = table;
  const names = [
    ...new Set([...fieldsFor(table, key.names), ...[key, ...indexes.values()].flatMap((each) => each.names)]),
  ];
  const survivesMapping = roundTripTest(table, names);
  const canRecompute = recomputingTest(table);
  if (!survivesMapping && !table.derived.length && readNumber === EXACT) return undefined;

  const test: RecomputingTest = (result, stored) =>
    !names.some((name) => mayBeRounded(stored[name])) &&
    (survivesMapping?.(result, stored) ?? true) &&
    canRecompute(stored);
  return (result, stored) => unlessThrown(() => test(result, stored)) === true;
}

/**
 * The stored item that an object was read from, unless the object's key has been changed since. `item` is the object,
 * encoded.
 */
export function findProvenance(config: TableConfig, object: unknown, item: Item): Provenance | undefined {
  const fields = fieldsFor(config, config.key.names);
  return possibleProvenances(object, fields).find((provenance) => {
    const read = provenance.config.name === config.name && provenance.encoded();
    if (!read || !fields.every((name) => looksSame(item[name], read[name]))) return false;

    return config.key.names.every((name) => {
      const stored = storedAttribute(provenance.stored)(name);
      const [ours, theirs] = [
        unlessThrown(() => computeKeyValue(config, item, name)),
        unlessThrown(() => computeKeyValue(provenance.config, read, name)),
      ];
      if (ours || theirs) return stored !== undefined && equal(ours, theirs);
      // The item has `pk: 'USER#ada'` and no `user`, so neither table can compute `pk`. The object must then be the
      // result itself or show that `pk`, since a clone for another user could share a field with the result too.
      const showsKey =
        provenance === provenanceOf(object) ||
        equal(
          unlessThrown(() => attributeIn(item)(name)),
          stored,
        );
      return stored !== undefined && showsKey && deriveAlike(config, provenance.config, name);
    });
  });
}

/** The key of a stored item, and the fields that the key is computed from, exactly as they are stored. */
export const storedKeyFields = (config: TableConfig, stored: WireItem): Item =>
  pickFromWire(stored, [...config.key.names, ...fieldsFor(config, config.key.names)], EXACT);
