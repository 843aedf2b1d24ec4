// Whether a result shows how its item's keys are spelt. Where it does, nothing has to be remembered of that item.

import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { attempted, setOwn } from '../../model/javascript.js';
import type { Item } from '../extensions/extension.js';
import { mayBeRounded, readValue } from '../wire/from-wire.js';
import type { WireItem } from '../wire/to-wire.js';
import { isoDate, USUAL_TEXT } from './dates.js';
import { type Conversion, type MappedTable, remapsItems } from './mapping.js';

/** What the application gives for these attributes: each itself, or its inputs where it is derived. */
export const sourcesOf = ({ derived }: MappedTable, names: readonly string[]): string[] =>
  names.flatMap((name) => derived.find((each) => each.name === name)?.inputs ?? name);

export const keySources = (table: MappedTable): string[] => sourcesOf(table, table.key.names);

export interface Spelling {
  /** The attributes that keys and cursors are made of. */
  readonly names: readonly string[];
  /** Whether the table would spell them as they are stored, if it were given this result. */
  isUsual(result: Item, stored: WireItem): boolean;
}

const spellings = new WeakMap<MappedTable, Spelling>();

export function spellingOf(table: MappedTable): Spelling {
  const spelling = spellings.get(table) ?? newSpelling(table);
  spellings.set(table, spelling);
  return spelling;
}

const isSpelt = (value: unknown, stored: AttributeValue | undefined): boolean =>
  typeof value === 'number' ? `${value}` === stored?.N : typeof value === 'string' && value === stored?.S;

function survivesRoundTrip({ at, converter }: Conversion, result: Item, stored: WireItem): boolean {
  const name = at[0] as string;
  if (!stored[name]) return true;
  // Dates are the usual sort keys, and the pattern is much faster than encoding one.
  if (converter === isoDate && USUAL_TEXT.test(stored[name].S ?? '')) return true;
  const value = at.length === 1 ? result[name] : undefined;
  return value !== undefined && value !== null && isSpelt(converter.encode(value), stored[name]);
}

function isAsDerived(
  { numbers }: MappedTable,
  { name, inputs, compute }: MappedTable['derived'][number],
  stored: WireItem,
): boolean {
  const given: Item = {};
  for (const input of inputs) {
    const value = stored[input];
    if (!value || value.NULL) return false;
    setOwn(given, input, readValue(value, numbers));
  }
  return isSpelt(compute(given), stored[name]);
}

function newSpelling(table: MappedTable): Spelling {
  const { key, indexes, derived, mapping } = table;
  const names = [
    ...new Set([...keySources(table), ...[key, ...indexes.values()].flatMap((each) => each.names)]),
  ];
  if (remapsItems(table)) return { names, isUsual: () => false };
  const conversions = mapping.conversions.filter(({ at }) => names.includes(at[0] as string));
  const derivedKeys = derived.filter(({ name }) => key.names.includes(name));

  function isUsual(result: Item, stored: WireItem): boolean {
    if (names.some((name) => mayBeRounded(stored[name]))) return false;
    return (
      conversions.every((conversion) => survivesRoundTrip(conversion, result, stored)) &&
      derivedKeys.every((derivation) => isAsDerived(table, derivation, stored))
    );
  }
  return { names, isUsual: (result, stored) => attempted(() => isUsual(result, stored)) === true };
}
