import { applyUpdate } from '../../evaluate/update.js';
import { fail, named } from '../../model/fail.js';
import { describe, getOwn, setOwn } from '../../model/javascript.js';
import { capture } from '../../model/values/capture.js';
import type { Numeric } from '../../model/values/decimal.js';
import { attributesOf } from '../../model/values/item.js';
import { refuseExtra } from '../../operands/extra.js';
import { N } from '../../operands/factories.js';
import { attribute_exists, attribute_not_exists } from '../../operands/functions.js';
import type { Condition } from '../../operands/types/expressions.js';
import type { Item } from '../support/item.js';
import type { Extension, Write } from './extension.js';
import { withTraits } from './traits.js';

/** What `versioned` returns. A table takes it only if the attribute is a number. */
export interface Versioning<Name extends string> extends Extension<Name> {
  /** For the compiler only. */
  readonly '~version'?: Name;
}

/** Holds for an item that exists, and has no version yet. */
export const unversioned = (keyNames: readonly string[], name: string): Condition =>
  attribute_not_exists([name]).and(attribute_exists(keyNames.slice(0, 1)));

/**
 * Optimistic locking on a number attribute. Every write increments it. A put without a version must be new,
 * and one with a version must match, as must a `save` and an `expectedVersion`. A lost race is `version-conflict`.
 * @example table<User>(client, 'users').key('id').use(versioned('version'))
 */
export function versioned<Name extends string>(name: Name, ...extra: []): Versioning<Name> {
  refuseExtra('versioned', extra, "Pass the name of the version's attribute alone");
  const version = N([name]);
  const increment = version.add(1);

  function versionOf(item: Item): Numeric | undefined {
    const value = getOwn(item, name);
    if (value !== undefined && capture(value, [name]).type !== 'N') {
      fail(
        'invalid-item',
        `use ${describe(value)} as the version in ${named([name])}`,
        'Pass the number that was read, or none for a new item',
        [name],
      );
    }
    return value as Numeric | undefined;
  }

  function lockFor({ operation, item, original, expectedVersion, keyNames }: Write): Condition | undefined {
    if (expectedVersion !== undefined) return version.eq(expectedVersion);
    const read = operation === 'put' ? item : original;
    if (!read) return undefined;
    const known = versionOf(read);
    if (known !== undefined) return version.eq(known);
    if (operation === 'put') return attribute_not_exists(keyNames.slice(0, 1));
    // A tracker of just the key has read nothing, so it checks nothing. Any other tracker has read an item without a
    // version.
    return Object.keys(read).length > keyNames.length ? unversioned(keyNames, name) : undefined;
  }

  function nextVersion(item: Item): unknown {
    const known = versionOf(item) ?? 0;
    const isSmall = typeof known === 'number' && Number.isInteger(known) && known < Number.MAX_SAFE_INTEGER;
    return isSmall ? known + 1 : applyUpdate(increment, { [name]: known })[name];
  }

  function checkRoute({ batch, operation, item, keyNames }: Write): void {
    if (batch) {
      fail(
        'unused-part',
        `check the version in ${named([name])} in batchWrite, which carries no conditions`,
        'Use single writes, or transactWrite',
        [name],
      );
    }
    const changesVersion = operation === 'update' || (operation === 'put' && versionOf(item) !== undefined);
    if (changesVersion && keyNames.includes(name)) {
      fail(
        'invalid-key',
        `use the key attribute ${named([name])} as a version: a write increments the version, and cannot change a key`,
        'Give versioned() an attribute of its own',
        [name],
      );
    }
  }

  return withTraits(
    { name: `versioned('${name}')`, shallow: true, manages: [name], version: name },
    {
      beforeWrite(write) {
        checkRoute(write);
        const own = lockFor(write);
        const lock = write.lock ? write.lock.and(own) : own;
        if (write.operation === 'update') return { ...write, lock, actions: [...write.actions, increment] };
        if (write.operation !== 'put') return { ...write, lock };
        const item = attributesOf(write.item);
        setOwn(item, name, nextVersion(item));
        return { ...write, lock, item };
      },
    },
  );
}
