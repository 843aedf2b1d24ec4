// The key that a caller means: given as it is stored, or by the inputs from which it is derived.

import { fail, named } from '../../model/fail.js';
import { describe, isObject, unlessThrown } from '../../model/javascript.js';
import type { MapNode, ValueNode } from '../../model/nodes.js';
import type { Segments } from '../../model/segments.js';
import { equal, isNullOrMissing } from '../../model/values/compare.js';
import { captureItem } from '../../model/values/item.js';
import { mapNode } from '../../model/values/make.js';
import type { TableConfig } from '../definition/config.js';
import { derivationOf, derivedOf, describeKeyInputs } from '../definition/derivations.js';
import { checkKeyValues } from '../definition/key-schema.js';
import type { ValueOf } from '../definition/rule.js';
import { parseDay } from '../mapping/dates.js';
import { dateFormAt, keyToStored, unstorableKeyPath } from '../mapping/key-fields.js';
import { derivedValue } from '../rules/derived/index.js';
import { kindHasValue } from '../rules/kinds.js';

/** The key of an item, which must have a valid one. */
export function keyOf(config: TableConfig, valueFor: ValueOf): MapNode {
  const { key } = config;
  const entries = new Map<string, ValueNode>();
  for (const name of key.names) entries.set(name, valueFor(name) ?? refuseMissingKey(config, name, valueFor));
  checkKeyValues(key, (name) => entries.get(name));
  return mapNode(entries);
}

function refuseMissingKey(config: TableConfig, name: string, valueFor: ValueOf): never {
  const derivation = derivationOf(config, name);
  const missing = derivation?.required.find((input) => isNullOrMissing(valueFor(input)));
  const reason =
    derivation && missing === undefined
      ? `derive() gave nothing for ${named([name])}`
      : `${named([missing ?? name])} is missing`;
  fail(
    'invalid-key',
    `tell the item's key: ${reason}`,
    `Pass ${describeKeyInputs(config, config.key.names)}`,
    [missing ?? name],
  );
}

/** A key, and the inputs from which it is derived, as far as the caller gave them. */
export interface GivenKey {
  readonly key: MapNode;
  readonly inputs: ReadonlyMap<string, ValueNode>;
  /** Whether `inputs` are all that the key is derived from, so that a new item could be given them. */
  readonly hasAllInputs: boolean;
  /** The names under which the caller gave the key. */
  readonly names: readonly string[];
}

/** Finds the key among some attributes. Each key attribute may be given as it is stored, or by its inputs. */
export function keyInAttributes(config: TableConfig, entries: ReadonlyMap<string, ValueNode>): GivenKey {
  const given: ValueOf = (name) => entries.get(name);
  const derived = new Map<string, ValueNode | undefined>();
  const inputs = new Map<string, ValueNode>();
  let areAllComputed = true;
  const used = [...config.key.names];
  for (const derivation of derivedOf(config, 'key')) {
    const own = given(derivation.name);
    const compute = (): ValueNode | undefined => derivedValue(config, derivation, given);
    // An item that another tool stored may have inputs that this table would refuse.
    const value = own ? unlessThrown(compute) : compute();
    derived.set(derivation.name, own ?? value);
    if (!own) used.push(...derivation.inputs);
    if (!value || (own && !equal(value, own))) areAllComputed = false;
    else for (const [name, input] of entries) if (derivation.inputs.includes(name)) inputs.set(name, input);
  }
  const key = keyOf(config, (name) => derived.get(name) ?? given(name));
  return { key, inputs, hasAllInputs: areAllComputed || knowsInputs(config, key, inputs), names: used };
}

/** Takes the key attributes or their inputs, and nothing else. */
export function takeKey(config: TableConfig, input: unknown): GivenKey {
  if (!isObject(input) || Array.isArray(input)) {
    fail(
      'invalid-key',
      `use ${describe(input)} as a key`,
      `Pass an object with ${describeKeyInputs(config, config.key.names)}`,
    );
  }
  const { entries } = captureItem(keyToStored(config, input));
  const taken = keyInAttributes(config, entries);
  for (const name of entries.keys()) {
    if (!taken.names.includes(name)) {
      fail(
        'invalid-key',
        `use ${named([name])} in a key: it is not a key attribute, and would not be checked`,
        'For the key of a whole item, pass keyOf(item); to check an attribute, pass a condition',
        [name],
      );
    }
  }
  return taken;
}

export const captureKey = (config: TableConfig, input: unknown): MapNode => takeKey(config, input).key;

/** Whether an item that is made under this key could be given the inputs that the key is derived from. */
const knowsInputs = (config: TableConfig, key: MapNode, inputs: GivenKey['inputs']): boolean =>
  derivedOf(config, 'key').every((each) =>
    equal(
      derivedValue(config, each, (name) => inputs.get(name)),
      key.entries.get(each.name),
    ),
  );

/** Why no item may be created under a key. It becomes an error only if no item has that key. */
export interface KeyFault {
  readonly at: Segments;
  readonly reason: string;
  readonly remedy: string;
}

/**
 * Under `isoDate`, an update of `{ sk: '2026-01-01' }` may reach an item that another tool stored so. But it must not
 * create one, since a put would store that day as `2026-01-01T00:00:00.000Z`.
 */
export function keyFaultIfCreated(config: TableConfig, { key, inputs }: GivenKey): KeyFault | undefined {
  const valueFor: ValueOf = (name) => key.entries.get(name) ?? inputs.get(name);
  const unstorable = unstorableKeyPath(config, valueFor);
  if (unstorable) {
    return {
      at: unstorable,
      reason: 'a key holds the stored form, and its converter would not store this value',
      remedy: adviceForStoredForm(config, unstorable[0], valueFor(unstorable[0])),
    };
  }
  const other = config.kinds.find(
    (kind) =>
      inputs.has(kind.attribute) &&
      !key.entries.has(kind.attribute) &&
      !kindHasValue(kind, inputs.get(kind.attribute)),
  );
  return (
    other && {
      at: [other.attribute],
      reason: 'it is not one of the values that only() names',
      remedy: 'Check the key, or use the table of that kind',
    }
  );
}

function adviceForStoredForm(config: TableConfig, name: string, value: ValueNode | undefined): string {
  // `keyOf` gives a derived key without its inputs, and no item can be created from that.
  const advice = derivedOf(config, 'key').length
    ? "Pass what its converter's encode(value) gives, since keyOf(key) reaches only an item that exists"
    : "To give the key in the application's form, pass keyOf(key)";
  const isDay = dateFormAt(config, name) === 'time' && value?.type === 'S' && parseDay(value.value);
  return isDay ? `To store days without a time, convert ${named([name])} with isoDay. ${advice}` : advice;
}
