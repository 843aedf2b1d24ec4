// Checks the arguments of `derive` and `compose`, and adds them to a table's description.

import { clip, fail, named } from '../../model/fail.js';
import { describe, isPlainObject } from '../../model/javascript.js';
import { attributeName } from '../../model/path.js';
import { refuseExtra } from '../../operands/extra.js';
import type { Item } from '../support/item.js';
import { checkOptions } from '../support/options.js';
import type { Derivation, Description, KeySchema } from './config.js';
import { derivationOf } from './derivations.js';
import { parseTemplate } from './template.js';

type Unkeyed = Omit<Description, 'key'> & { readonly key?: KeySchema };

const isFormula = (given: unknown): given is (inputs: Item) => unknown => typeof given === 'function';

export function withDerivation<Config extends Unkeyed>(
  config: Config,
  givenName: unknown,
  givenInputs: unknown,
  compute: unknown,
  options: { readonly optional?: readonly unknown[] },
  extra: readonly unknown[],
): Config {
  if (!isPlainObject(options)) refuseExtra('derive', [options], 'Call it once for each attribute');
  checkOptions('derive', options, ['optional'], extra);
  if (!Array.isArray(givenInputs) || !isFormula(compute)) {
    fail(
      'invalid-value',
      `derive an attribute from ${describe(givenInputs)} with ${describe(compute)}`,
      "Pass its name, an array of inputs and a function, as in derive('pk', ['id'], ({ id }) => id)",
    );
  }
  const name = attributeName(givenName);
  const inputs = Array.from(givenInputs, (input) => attributeName(input));
  const { optional = [] } = options;
  const stray = optional.findIndex((input) => !givenInputs.includes(input));
  if (stray >= 0) {
    fail(
      'invalid-value',
      `make ${clip(String(optional[stray]))} optional: it is not an input of ${named([name])}`,
      'Add it to the inputs too',
    );
  }
  const required = inputs.filter((input) => !optional.includes(input));
  return addDerivation(config, { name, inputs, required, formula: compute });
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
    for (const each of [name, ...inputs]) attributeName(each);
    return addDerivation(described, { name, inputs, required: inputs, formula });
  }, config);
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

/**
 * Checks that only one derivation or extension writes each attribute, and that no derived attribute depends on another.
 */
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
