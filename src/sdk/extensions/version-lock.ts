// Optimistic locking. `versioned` adds the lock to each write through its hook. The table also uses the lock directly,
// wherever one version can guard a whole item.

import { applyUpdate } from '../../evaluate/update.js';
import { fail, named } from '../../model/fail.js';
import { describe, getOwn, isNumeric, setOwn } from '../../model/javascript.js';
import type { ConditionNode } from '../../model/nodes.js';
import type { Segments } from '../../model/segments.js';
import { pathsIn } from '../../model/tree.js';
import { capture } from '../../model/values/capture.js';
import type { Numeric } from '../../model/values/decimal.js';
import { attributesOf } from '../../model/values/item.js';
import { N } from '../../operands/factories.js';
import { attribute_exists, attribute_not_exists } from '../../operands/functions.js';
import type { Action, Condition } from '../../operands/types/expressions.js';
import type { NumberOperand } from '../../operands/types/operands.js';
import type { Item } from '../support/item.js';
import type { Write } from './extension.js';

export class VersionLock {
  readonly attribute: string;
  readonly #version: NumberOperand;
  readonly #increment: Action;

  constructor(attribute: string) {
    this.attribute = attribute;
    this.#version = N([attribute]);
    this.#increment = this.#version.add(1);
  }

  /** The paths to guard in place of the whole item, since every write changes the version. */
  get paths(): Segments[] {
    return [[this.attribute]];
  }

  /** Holds if the stored item has this version. With `null`, it holds if the item exists and has no version yet. */
  expecting(version: Numeric | null, keyNames: readonly string[]): Condition {
    return version === null
      ? this.#version.notExists().and(attribute_exists(keyNames.slice(0, 1)))
      : this.#version.eq(version);
  }

  /** Whether a write's lock tests the version. DynamoDB then refuses a repeat of that write. */
  isTestedBy(lock: ConditionNode | undefined): boolean {
    return lock !== undefined && pathsIn(lock).some(([name]) => name === this.attribute);
  }

  /** For `create`, whose item may be the copy of another: a new item has no earlier version to match. */
  dropVersion({ item, keyNames }: Write): void {
    if (!keyNames.includes(this.attribute)) delete item[this.attribute];
  }

  /** The write with the test of the stored version, and with the next version. */
  addTo(write: Write): Write {
    this.#checkRoute(write);
    const own = this.#lockFor(write);
    const lock = write.lock ? write.lock.and(own) : own;
    if (write.operation === 'update') return { ...write, lock, actions: [...write.actions, this.#increment] };
    if (write.operation !== 'put') return { ...write, lock };
    const item = attributesOf(write.item);
    setOwn(item, this.attribute, this.#nextVersion(item));
    return { ...write, lock, item };
  }

  /** The words of the error for a write that failed because the caller gave no version, if that is the reason. */
  explainMissingVersion({ operation, item, original }: Write): [problem: string, remedy: string] | undefined {
    const name = named([this.attribute]);
    // The write has passed `addTo`, so a put that came without a version now has the first.
    if (operation === 'put' && item[this.attribute] === 1) {
      return [
        `it exists, and a put without ${name} must be of a new item`,
        'To replace it, put it with the version that you read; to change it, use patch() or update()',
      ];
    }
    if (operation === 'put' || !original || Object.hasOwn(original, this.attribute)) return undefined;
    return [
      `it has a version, but the tracked item has no ${name}`,
      'If you read it through a projection, add the version to that; otherwise read it again',
    ];
  }

  #versionOf(item: Item): Numeric | undefined {
    const at = [this.attribute];
    const value = getOwn(item, this.attribute);
    if (value === undefined) return undefined;
    // A number that DynamoDB cannot hold gets its own error here.
    capture(value, at);
    if (isNumeric(value)) return value;
    return fail(
      'invalid-item',
      `use ${describe(value)} as the version in ${named(at)}`,
      'Pass the number that was read, or none for a new item',
      at,
    );
  }

  #lockFor({ operation, item, original, expectedVersion, keyNames }: Write): Condition | undefined {
    if (expectedVersion !== undefined) return this.#version.eq(expectedVersion);
    const read = operation === 'put' ? item : original;
    if (!read) return undefined;
    const known = this.#versionOf(read);
    if (known !== undefined) return this.#version.eq(known);
    if (operation === 'put') return attribute_not_exists(keyNames.slice(0, 1));
    // A tracker of just the key has read nothing, so it checks nothing.
    return Object.keys(read).length > keyNames.length ? this.expecting(null, keyNames) : undefined;
  }

  #nextVersion(item: Item): unknown {
    const known = this.#versionOf(item) ?? 0;
    const isSmall = typeof known === 'number' && Number.isInteger(known) && known < Number.MAX_SAFE_INTEGER;
    return isSmall ? known + 1 : applyUpdate(this.#increment, { [this.attribute]: known })[this.attribute];
  }

  #checkRoute({ batch, operation, item, keyNames }: Write): void {
    const at = [this.attribute];
    if (batch) {
      fail(
        'unused-part',
        `check the version in ${named(at)} in batchWrite, which carries no conditions`,
        'Use single writes, or transactWrite',
        at,
      );
    }
    const changesVersion =
      operation === 'update' || (operation === 'put' && this.#versionOf(item) !== undefined);
    if (changesVersion && keyNames.includes(this.attribute)) {
      fail(
        'invalid-key',
        `use the key attribute ${named(at)} as a version: a write increments the version, and cannot change a key`,
        'Give versioned() an attribute of its own',
        at,
      );
    }
  }
}

export function refuseExpectedVersion(): never {
  fail(
    'unused-part',
    'check expectedVersion on a table without versions',
    'Add use(versioned(name)) to the table',
  );
}
