import { isThenable } from '../../model/javascript.js';
import type { Item } from '../support/item.js';
import type { Extension, Read } from './extension.js';
import { CONTEXT, type DerivedAttributes, traitsOf } from './traits.js';

/**
 * Passes an item through the `afterRead` hooks of `readers`, in their order. It returns a promise only if a hook does,
 * and tells `onWait` of each such hook.
 */
export function runReadHooks(
  readers: readonly Extension<string>[],
  item: Item,
  read: Read,
  derived: DerivedAttributes,
  onWait?: (reader: Extension<string>) => void,
): Item | Promise<Item> {
  let current = item;
  for (const [position, reader] of readers.entries()) {
    const context = traitsOf(reader) && { [CONTEXT]: { derived } };
    const outcome = reader.afterRead?.(current, { ...read, ...context });
    if (isThenable(outcome)) {
      onWait?.(reader);
      const rest = readers.slice(position + 1);
      return Promise.resolve(outcome).then((changed) =>
        runReadHooks(rest, changed ?? current, read, derived, onWait),
      );
    }
    current = outcome ?? current;
  }
  return current;
}
