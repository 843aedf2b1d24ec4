// `defaults`: values for the attributes that a put, or a patch with `upsert`, leaves out.

import { fail, named } from '../../model/fail.js';
import { describe, isPlainObject, setOwn } from '../../model/javascript.js';
import { checkName } from '../../model/path.js';
import { asRead, captureItem } from '../../model/values/item.js';
import type { Description, TableConfig } from '../definition/config.js';
import type { Item } from '../extensions/extension.js';
import { derivationOf } from './derived/derivation.js';

export function withDefaults(earlier: Description['defaults'], values: unknown): Description['defaults'] {
  if (!isPlainObject(values)) {
    fail(
      'invalid-value',
      `use ${describe(values)} in defaults()`,
      "Pass values or functions by attribute, as in { status: 'open' }",
    );
  }
  const added = Object.entries(values).filter(([, value]) => value !== undefined);
  for (const [name] of added) checkName(name, [], 'invalid-path');
  return new Map([...earlier, ...added]);
}

/** A default for a derived attribute would never be used, and one for the version would pass for an expected version. */
export function checkDefaults(table: Description): void {
  for (const name of table.defaults.keys()) {
    if (!derivationOf(table, name) && name !== table.extensions.version) continue;
    fail(
      'overlapping-paths',
      `give ${named([name])} a default: the table works that attribute out itself`,
      'Leave it out of defaults()',
      [name],
    );
  }
}

/** The stored form of the defaults for the attributes that `isAbsent` picks. It calls their functions. */
export function drawDefaults(
  { defaults, mapper }: TableConfig,
  isAbsent: (name: string) => boolean,
): Item | undefined {
  if (!defaults.size) return undefined;
  const values: Item = {};
  for (const [name, value] of defaults) {
    if (isAbsent(name)) setOwn(values, name, typeof value === 'function' ? value() : value);
  }
  return asRead(captureItem(mapper.encode(values, true))) as Item;
}
