// Attributes that the table computes from others: how they are declared, and what they come to.

import { clip, fail, named } from '../../../model/fail.js';
import { describe, isEmptySet, isPlainObject, setOwn } from '../../../model/javascript.js';
import type { ValueNode } from '../../../model/nodes.js';
import { checkName } from '../../../model/path.js';
import { capture } from '../../../model/values/capture.js';
import { refuseExtra } from '../../../operands/extra.js';
import type { Derivation, Description, KeySchema, Template } from '../../definition/config.js';
import type { ValueOf } from '../../definition/rule.js';
import { fillTemplate, isPlainlyFilled, parseTemplate } from '../../definition/template.js';
import type { Item } from '../../support/item.js';
import { looksSame } from '../../support/objects.js';
import { checkOptions } from '../../support/options.js';
import { isSameScalar, type Numbers, nodeToPlain, readValue } from '../../support/wire/from-wire.js';
import type { WireItem } from '../../support/wire/to-wire.js';

type Unkeyed = Omit<Description, 'key'> & { readonly key?: KeySchema };

export const derivationOf = (
  { derived }: Pick<Description, 'derived'>,
  name: unknown,
): Derivation | undefined => derived.find((each) => each.name === name);

export function withDerivation<Config extends Unkeyed>(
  config: Config,
  name: unknown,
  inputs: unknown,
  compute: unknown,
  options: { readonly optional?: readonly unknown[] },
  extra: readonly unknown[],
): Config {
  if (!isPlainObject(options)) refuseExtra('derive', [options], 'Call it once for each attribute');
  checkOptions('derive', options, ['optional'], extra);
  if (!Array.isArray(inputs) || typeof compute !== 'function') {
    fail(
      'invalid-value',
      `derive an attribute from ${describe(inputs)} with ${describe(compute)}`,
      "Pass its name, an array of inputs and a function, as in derive('pk', ['id'], ({ id }) => id)",
    );
  }
  for (const each of [name, ...inputs]) checkName(each, [], 'invalid-path');
  const { optional = [] } = options;
  const stray = optional.findIndex((input) => !inputs.includes(input));
  if (stray >= 0) {
    fail(
      'invalid-value',
      `make ${clip(String(optional[stray]))} optional: it is not an input of ${named([name as string])}`,
      'Add it to the inputs too',
    );
  }
  const required = inputs.filter((input) => !optional.includes(input));
  return addDerivation(config, {
    name,
    inputs: [...inputs],
    required,
    formula: compute,
  } as unknown as Derivation);
}

export function withTemplates<Config extends Unkeyed>(
  config: Config,
  templates: unknown,
  options: { readonly lowerCase?: boolean },
  extra: readonly unknown[],
): Config {
  checkOptions('compose', options, ['lowerCase'], extra);
  if (!isPlainObject(templates)) {
    fail(
      'invalid-value',
      `use ${describe(templates)} in compose()`,
      "Pass templates by attribute, as in { pk: 'USER#{id}' }",
    );
  }
  return Object.entries(templates).reduce((described, [name, text]) => {
    const formula = parseTemplate(name, text, options.lowerCase === true);
    const inputs = [...new Set(formula.parts.map((part) => part.name))];
    for (const each of [name, ...inputs]) checkName(each, [], 'invalid-path');
    return addDerivation(described, { name, inputs, required: inputs, formula });
  }, config);
}

export function templateOf(table: Description, name: string): Template | undefined {
  const formula = derivationOf(table, name)?.formula;
  return typeof formula === 'object' ? formula : undefined;
}

function addDerivation<Config extends Unkeyed>(config: Config, derivation: Derivation): Config {
  if (config.key?.names.includes(derivation.name)) {
    fail(
      'invalid-key',
      `derive the key attribute ${named([derivation.name])} after key()`,
      'Call compose() or derive() before key()',
      [derivation.name],
    );
  }
  return checkDerivations({ ...config, derived: [...config.derived, derivation] });
}

/** Each attribute has one author, and no derived attribute depends on another. */
export function checkDerivations<Config extends Unkeyed>(config: Config): Config {
  const { derived, extensions, key } = config;
  const { managed } = extensions;
  for (const derivation of derived) {
    const { name, inputs } = derivation;
    const chained = inputs.find((input) => derivationOf(config, input));
    if (chained !== undefined) {
      fail(
        'invalid-path',
        `derive ${named([name])} from ${named([chained])}, which is derived too`,
        'Name the inputs of that one instead',
        [chained],
      );
    }
    if (derivationOf(config, name) !== derivation || managed.includes(name)) {
      fail(
        'overlapping-paths',
        `derive ${named([name])}: another derive() or an extension writes it too`,
        'Keep one; for kinds that share an attribute, derive it on each table after only()',
        [name],
      );
    }
    const written = key?.names.includes(name) ? inputs.find((input) => managed.includes(input)) : undefined;
    if (written !== undefined) {
      fail(
        'invalid-key',
        `derive the key attribute ${named([name])} from ${named([written])}, which an extension writes`,
        'Derive it from an attribute that you give, since a key never changes',
        [written],
      );
    }
  }
  return config;
}

export const isAbsent = (value: ValueNode | undefined): boolean => !value || value.type === 'NULL';

/** Applies the derivation's formula, unless a required input is absent. */
function compute(
  table: Description,
  { name, inputs, required, formula }: Derivation,
  plainValueFor: (name: string, numbers: Numbers) => unknown,
): unknown {
  const isFunction = typeof formula === 'function';
  const given: Item = {};
  for (const input of inputs) {
    // Rounding would give two numbers one key.
    const value = plainValueFor(input, isFunction ? table.numbers : 'exact') ?? undefined;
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
  const result = compute(table, derivation, (name, numbers) => {
    const value = valueFor(name);
    return value && nodeToPlain(value, numbers);
  });
  return result === undefined || result === null || isEmptySet(result)
    ? undefined
    : capture(result, [derivation.name]);
}

/** Runs for every item that is read, so it works on the item as it came from DynamoDB. */
export function isDerivedAsStored(table: Description, derivation: Derivation, stored: WireItem): boolean {
  if (typeof derivation.formula === 'object' && isPlainlyFilled(derivation.formula, stored)) return true;
  const result = compute(
    table,
    derivation,
    (name, numbers) => stored[name] && readValue(stored[name], numbers),
  );
  return isSameScalar(result, stored[derivation.name]);
}

/** Whether two tables are known to derive this attribute by the same rule. */
export function deriveAlike(first: Description, second: Description, name: string): boolean {
  const [a, b] = [derivationOf(first, name), derivationOf(second, name)];
  return a !== undefined && looksSame(a, b);
}

/** Sets an attribute of a plain item, or deletes it. */
export function setDerived(item: Item, name: string, value: ValueNode | undefined): void {
  if (value) setOwn(item, name, nodeToPlain(value, 'exact'));
  else delete item[name];
}

/** The derived attributes that are part of the table's key, or the others. */
export const derivedOf = ({ derived, key }: Description, role: 'key' | 'others'): Derivation[] =>
  derived.filter(({ name }) => key.names.includes(name) === (role === 'key'));

/** The fields by which the application gives these attributes: each itself, or its inputs if it is derived. */
export const fieldsFor = (table: Description, names: readonly string[]): string[] => [
  ...new Set(names.flatMap((name) => derivationOf(table, name)?.inputs ?? name)),
];

/** The same, as it reads in a message. */
export const describeKeyInputs = (table: Description, names: readonly string[]): string =>
  fieldsFor(table, names).join(' and ') || 'nothing';
