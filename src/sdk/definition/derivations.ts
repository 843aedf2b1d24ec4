// Questions about the derived attributes that a table has declared.

import { looksSame } from '../support/objects.js';
import type { Derivation, Description, Template } from './config.js';

export const derivationOf = (
  { derived }: Pick<Description, 'derived'>,
  name: unknown,
): Derivation | undefined => derived.find((each) => each.name === name);

export function templateOf(table: Description, name: string): Template | undefined {
  const formula = derivationOf(table, name)?.formula;
  return typeof formula === 'object' ? formula : undefined;
}

/** Whether two tables are known to derive this attribute by the same rule. */
export function deriveAlike(first: Description, second: Description, name: string): boolean {
  const [a, b] = [derivationOf(first, name), derivationOf(second, name)];
  return a !== undefined && looksSame(a, b);
}

/** The derived attributes that are part of the table's key, or the others. */
export const derivedOf = ({ derived, key }: Description, role: 'key' | 'others'): Derivation[] =>
  derived.filter(({ name }) => key.names.includes(name) === (role === 'key'));

/**
 * The fields from which these attributes get their values: the inputs of a derived attribute, and otherwise the
 * attribute itself.
 */
export const fieldsFor = (table: Description, names: readonly string[]): string[] => [
  ...new Set(names.flatMap((name) => derivationOf(table, name)?.inputs ?? name)),
];

/** `fieldsFor`, as it reads in a message. */
export const describeKeyInputs = (table: Description, names: readonly string[]): string =>
  fieldsFor(table, names).join(' and ') || 'nothing';
