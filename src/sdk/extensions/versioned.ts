import { refuseExtra } from '../../operands/extra.js';
import type { Extension } from './extension.js';
import { withTraits } from './traits.js';
import { VersionLock } from './version-lock.js';

/** What `versioned` returns. A table takes it only if the attribute is a number. */
export interface Versioning<Name extends string> extends Extension<Name> {
  /** For the compiler only. */
  readonly '~version'?: Name;
}

/**
 * Optimistic locking on a number attribute. Every write increments it. A put without a version must be new,
 * and one with a version must match, as must a `save` and an `expectedVersion`. A lost race is `version-conflict`.
 * @example table<User>(client, 'users').key('id').use(versioned('version'))
 */
export function versioned<Name extends string>(name: Name, ...extra: []): Versioning<Name> {
  refuseExtra('versioned', extra, "Pass the name of the version's attribute alone");
  const lock = new VersionLock(name);
  return withTraits(
    { name: `versioned('${name}')`, shallow: true, manages: [name], version: name },
    { beforeWrite: (write) => lock.addTo(write) },
  );
}
