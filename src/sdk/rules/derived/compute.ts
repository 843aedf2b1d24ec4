import { isEmptySet, setOwn } from '../../../model/javascript.js';
import type { ValueNode } from '../../../model/nodes.js';
import { capture } from '../../../model/values/capture.js';
import { asRead, type ReadNumber } from '../../../model/values/item.js';
import type { Derivation, Description } from '../../definition/config.js';
import { derivedOf } from '../../definition/derivations.js';
import type { ValueOf } from '../../definition/rule.js';
import { fillTemplate, matchesWithPlainStrings } from '../../definition/template.js';
import type { Item } from '../../support/item.js';
import { EXACT, isSameScalar, readValue } from '../../support/wire/from-wire.js';
import type { WireItem } from '../../support/wire/to-wire.js';

/** Applies the derivation's formula, unless a required input is absent. */
function compute(
  table: Description,
  { name, inputs, required, formula }: Derivation,
  plainValueFor: (name: string, readNumber: ReadNumber) => unknown,
): unknown {
  const isFunction = typeof formula === 'function';
  const given: Item = {};
  for (const input of inputs) {
    // Rounding would give two numbers one key.
    const value = plainValueFor(input, isFunction ? table.readNumber : EXACT) ?? undefined;
    if (value === undefined && required.includes(input)) return undefined;
    setOwn<unknown>(given, input, value);
  }
  return isFunction ? formula(given) : fillTemplate(formula, given, table.key.names.includes(name));
}

export function derivedValue(
  table: Description,
  derivation: Derivation,
  valueFor: ValueOf,
): ValueNode | undefined {
  const result = compute(table, derivation, (name, readNumber) => {
    const value = valueFor(name);
    return value && asRead(value, readNumber);
  });
  return result === undefined || result === null || isEmptySet(result)
    ? undefined
    : capture(result, [derivation.name]);
}

/**
 * Gives a test of whether a put could compute the derived attributes of a stored item again: its key comes out as
 * stored, and the others have their inputs. The test runs for every item that is read, so it converts little.
 */
export function recomputingTest(table: Description): (stored: WireItem) => boolean {
  const [keys, others] = [derivedOf(table, 'key'), derivedOf(table, 'others')];
  return (stored) =>
    keys.every((derivation) => isDerivedAsStored(table, derivation, stored)) &&
    others.every(
      ({ name, required }) =>
        !stored[name] || required.every((input) => stored[input] && !stored[input].NULL),
    );
}

function isDerivedAsStored(table: Description, derivation: Derivation, stored: WireItem): boolean {
  if (typeof derivation.formula === 'object' && matchesWithPlainStrings(derivation.formula, stored))
    return true;
  const result = compute(
    table,
    derivation,
    (name, readNumber) => stored[name] && readValue(stored[name], readNumber),
  );
  return isSameScalar(result, stored[derivation.name]);
}

/** Sets an attribute of a plain item, or deletes it. */
export function setDerived(item: Item, name: string, value: ValueNode | undefined): void {
  if (value) setOwn(item, name, asRead(value, EXACT));
  else delete item[name];
}
