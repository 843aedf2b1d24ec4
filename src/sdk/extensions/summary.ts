// A summary of a table's extensions. It is worked out once, in `use`, and not on every call.

import { fail } from '../../model/fail.js';
import { describe } from '../../model/javascript.js';
import type { Extension } from './extension.js';
import { contextOf, traitsOf } from './traits.js';
import { VersionLock } from './version-lock.js';

export interface Extensions {
  /** In the order of `use`. */
  readonly list: readonly Extension<string>[];
  /** The lock of `versioned`, if that is among them. */
  readonly versionLock: VersionLock | undefined;
  /** The attributes that the library's own extensions fill in. */
  readonly managed: readonly string[];
  /** The managed attributes that every write sets anew, such as `updatedAt`. */
  readonly rewritten: readonly string[];
  /** Whether `validated` is among them. */
  readonly validates: boolean;
  /**
   * The hooks that check an item which an update would leave, in the order of a read: each `validated`, and the extensions
   * after the first.
   */
  readonly checksOfUpdates: readonly Extension<string>[];
  /** Whether a `beforeWrite` may look inside a write's values, alter them in place, or answer late. */
  readonly hasDeepHooks: boolean;
  /** Whether an `afterRead` may change the items that are read. */
  readonly changesReads: boolean;
}

/** As a hook of reads, `validated` would speak of an item that was read, and not of one that is to be stored. */
function asCheckOfUpdate(extension: Extension<string>): Extension<string> {
  const validate = traitsOf(extension)?.validate;
  return validate
    ? { ...extension, afterRead: (item, read) => validate(item, read.table, contextOf(read)?.derived) }
    : extension;
}

function summarize(list: readonly Extension<string>[]): Extensions {
  const traits = list.map(traitsOf);
  const version = traits.find((each) => each?.version !== undefined)?.version;
  const firstSchema = traits.findIndex((each) => each?.validate);
  return {
    list,
    versionLock: version === undefined ? undefined : new VersionLock(version),
    managed: traits.flatMap((each) => each?.manages ?? []),
    rewritten: traits.flatMap((each) => each?.rewrites ?? []),
    validates: firstSchema >= 0,
    checksOfUpdates: firstSchema < 0 ? [] : list.slice(firstSchema).reverse().map(asCheckOfUpdate),
    hasDeepHooks: list.some((each, i) => each.beforeWrite && !traits[i]?.shallow),
    changesReads: list.some((each, i) => each.afterRead && !traits[i]?.validate),
  };
}

export const NO_EXTENSIONS: Extensions = /* @__PURE__ */ summarize([]);

export function withExtensions({ list }: Extensions, added: readonly Extension<string>[]): Extensions {
  for (const extension of added) {
    if (typeof (extension?.beforeWrite ?? extension?.afterRead) !== 'function') {
      fail(
        'invalid-value',
        `use ${describe(extension)} as an extension`,
        "Pass an object with beforeWrite or afterRead, such as versioned('version')",
      );
    }
  }
  return summarize([...list, ...added]);
}
