// `defaults`: values for the attributes that a put, or a patch with `upsert`, leaves out.

import { fail, named } from '../../model/fail.js';
import { describe, isPlainObject, setOwn } from '../../model/javascript.js';
import { attributeName } from '../../model/path.js';
import { equal, isNullOrMissing } from '../../model/values/compare.js';
import { attributeIn, captureItem, itemAsRead } from '../../model/values/item.js';
import type { Description, TableConfig } from '../definition/config.js';
import { derivationOf, derivedOf, fieldsFor } from '../definition/derivations.js';
import { plainAt } from '../mapping/converters.js';
import { encode } from '../mapping/encode.js';
import { isReadFromOtherAttribute } from '../mapping/reconcile/fallbacks.js';
import type { Item } from '../support/item.js';
import type { WireItem } from '../support/wire/to-wire.js';
import { derivedValue, embeddedInputsOf } from './derived/index.js';

export function withDefaults(earlier: Description['defaults'], values: unknown): Description['defaults'] {
  if (!isPlainObject(values)) {
    fail(
      'invalid-value',
      `use ${describe(values)} in defaults()`,
      "Pass values or functions by attribute, as in { status: 'open' }",
    );
  }
  const added = Object.entries(values).filter(([, value]) => value !== undefined);
  for (const [name] of added) attributeName(name);
  return new Map([...earlier, ...added]);
}

/**
 * Refuses a default for a derived attribute, which would never be used, and one for the version, which would be taken
 * for the expected version.
 */
export function checkDefaults(table: Description): void {
  for (const name of table.defaults.keys()) {
    if (!derivationOf(table, name) && name !== table.extensions.versionLock?.attribute) continue;
    fail(
      'overlapping-paths',
      `give ${named([name])} a default: the table works that attribute out itself`,
      'Leave it out of defaults()',
      [name],
    );
  }
}

/** The stored form of the defaults for the attributes that `isWanted` picks. It calls their functions. */
function evaluateDefaults(config: TableConfig, isWanted: (name: string) => boolean): Item | undefined {
  if (!config.defaults.size) return undefined;
  const values: Item = {};
  for (const [name, value] of config.defaults) {
    if (isWanted(name)) setOwn(values, name, typeof value === 'function' ? value() : value);
  }
  return itemAsRead(captureItem(encode(config, values, true)));
}

/**
 * `given` is the encoded object, which still has its empty sets, and `item` its attributes. `readFrom` is the stored
 * item that the object was read from.
 */
export function defaultsForPut(
  config: TableConfig,
  given: unknown,
  item: Item,
  readFrom: WireItem | undefined,
): Item | undefined {
  if (!config.defaults.size) return undefined;
  const heldByStored = readFrom
    ? [...fieldsFor(config, config.key.names), ...embeddedInputsOf(config, readFrom)]
    : [];
  const defaults = evaluateDefaults(
    config,
    (name) =>
      plainAt(given, [name]) === undefined &&
      !heldByStored.includes(name) &&
      !isReadFromOtherAttribute(config, item, name),
  );
  if (defaults) checkKeyIsKept(config, item, defaults);
  return defaults;
}

/**
 * An object with `pk: 'USER#ada'` and no `user` means that item. A default for `user` would store it under another key,
 * so that is refused.
 */
function checkKeyIsKept(config: TableConfig, item: Item, defaults: Item): void {
  for (const derivation of derivedOf(config, 'key')) {
    const input = derivation.inputs.find((name) => Object.hasOwn(defaults, name));
    const shown = input === undefined ? undefined : attributeIn(item)(derivation.name);
    if (input === undefined || isNullOrMissing(shown)) continue;
    if (equal(shown, derivedValue(config, derivation, attributeIn({ ...item, ...defaults })))) continue;
    fail(
      'invalid-key',
      `give ${named([input])} its default: the object has the key ${named([derivation.name])}, and would be stored under another`,
      `Pass ${named([input])}; for a new item, leave ${named([derivation.name])} out`,
      [input],
    );
  }
}

/** `written` are the attributes that the patch names. */
export function defaultsForUpsert(config: TableConfig, written: readonly unknown[]): Item | undefined {
  const { key, extensions } = config;
  const taken = [...key.names, ...fieldsFor(config, key.names), ...extensions.rewritten, ...written];
  return evaluateDefaults(config, (name) => !taken.includes(name));
}
