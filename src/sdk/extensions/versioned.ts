import {
  applyUpdate,
  attribute_not_exists,
  type Condition,
  matches,
  N,
  type Numeric,
  XspecError,
} from '../../index.js';
import type { Extension, Item, Write } from '../extension.js';

/**
 * Optimistic locking on a number attribute. Every write increments it. A put without a version must be new,
 * and one with a version must match, as must a `save` and an `expectedVersion`. A lost race is `version-conflict`.
 * @example table<User>(client, 'users').key('id').use(versioned('version'))
 */
export function versioned<Name extends string>(name: Name): Extension<Name> {
  const version = N([name]);

  /** The item's version alone, so that nothing else in it is read. */
  function versionOf(item: Item): Item | undefined {
    if (!Object.hasOwn(item, name) || item[name] === undefined) return undefined;
    const only = { [name]: item[name] };
    if (matches(version.hasType('N'), only)) return only;
    throw new XspecError(
      'invalid-item',
      `Cannot use ${name} as a version. Pass the number that was read, or none for a new item.`,
      {
        path: [name],
      },
    );
  }

  function lockFor({ operation, item, original, expectedVersion, keyNames }: Write): Condition | undefined {
    if (expectedVersion !== undefined) return version.eq(expectedVersion);
    const read = operation === 'put' ? item : original;
    const known = read && versionOf(read);
    if (known) return version.eq(known[name] as Numeric);
    if (operation === 'put') return attribute_not_exists(keyNames.slice(0, 1));
    // A tracker on the key alone is a blind update. Any other has seen the item without a version.
    return read && Object.keys(read).length > keyNames.length ? version.notExists() : undefined;
  }

  return {
    beforeWrite(write) {
      if (write.batch) {
        throw new XspecError(
          'unused-part',
          `Cannot check ${name} in batchWrite. Use single writes, or transactWrite.`,
          { path: [name] },
        );
      }
      const lock = lockFor(write);
      const locked = { ...write, lock: write.lock ? write.lock.and(lock) : lock };
      if (write.operation === 'update') return { ...locked, actions: [...write.actions, version.add(1)] };
      if (write.operation !== 'put') return locked;
      return { ...locked, item: { ...write.item, ...applyUpdate(version.add(1), versionOf(write.item)) } };
    },
  };
}
