// The library's own extensions carry traits, which tell a table what their hooks do.

import type { Item } from '../support/item.js';
import type { ActionSlot } from '../support/tokens/clocks.js';
import type { Extension } from './extension.js';

const TRAITS: unique symbol = /* @__PURE__ */ Symbol.for('xspec.extension');

/** The attributes that a table derives, and whether `hideDerived` keeps them from the application. */
export interface DerivedAttributes {
  readonly names: readonly string[];
  readonly areHidden: boolean;
}

export interface Traits {
  /** Its name in error messages. */
  readonly name: string;
  /** Whether its `beforeWrite` answers at once, and touches nothing inside an attribute. It then needs no deep copy. */
  readonly shallow?: boolean;
  /** The attributes that it fills in. */
  readonly manages?: readonly string[];
  /** The attribute that it sets anew on every write. */
  readonly rewrites?: string;
  /** The attribute that it locks on. */
  readonly version?: string;
  /** Refuses an item that a write would leave. */
  readonly validate?: (
    item: Item,
    table: string,
    derived: DerivedAttributes | undefined,
  ) => Promise<undefined>;
}

/**
 * `{ ...versioned('v'), beforeWrite: mine }` no longer locks. So traits are kept on the hook, and not on the extension.
 */
export function withTraits<Hooks extends Pick<Extension, 'beforeWrite' | 'afterRead'>>(
  traits: Traits,
  hooks: Hooks,
): Hooks {
  Object.defineProperty(hooks.beforeWrite, TRAITS, { value: traits });
  return hooks;
}

export const traitsOf = (extension: Extension<string>): Traits | undefined =>
  (extension.beforeWrite as { [TRAITS]?: Traits } | undefined)?.[TRAITS];

/** Under this key, a write or a read carries what the library's own extensions need beyond its public fields. */
export const CONTEXT: unique symbol = /* @__PURE__ */ Symbol.for('xspec.context');

export interface Context {
  readonly derived: DerivedAttributes;
  /** Of a write: gives a timestamp the stored form of its attribute. */
  readonly storedStamp?: (name: string, stamp: unknown) => unknown;
  /** Of a write in a transaction. */
  readonly slot?: ActionSlot | undefined;
}

/** There is no context if the application calls a hook itself. */
export const contextOf = (call: object): Context | undefined => (call as { [CONTEXT]?: Context })[CONTEXT];
