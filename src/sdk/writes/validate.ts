// Checks the item that an update would leave against the table's schema.

import { updateItem } from '../../evaluate/update.js';
import { addDetails } from '../../model/error.js';
import { isXspecError } from '../../model/is-error.js';
import type { MapNode } from '../../model/nodes.js';
import { itemAsRead } from '../../model/values/item.js';
import type { Extension } from '../extensions/extension.js';
import { runReadHooks } from '../extensions/read-hooks.js';
import { traitsOf } from '../extensions/traits.js';
import type { Change } from './change.js';

/** Shows `validated` the item that an update would leave, as a read would show it: through the extensions after it. */
export async function validateResult(
  { intent: { config }, write, actions }: Change,
  stored: MapNode,
): Promise<void> {
  const { name, extensions, mapper } = config;
  const first = extensions.list.findIndex((extension) => traitsOf(extension)?.validate);
  // Here `validated` speaks of an item that is to be stored, and not of one that was read.
  const readers = extensions.list
    .slice(first)
    .reverse()
    .map((extension): Extension<string> => {
      const validate = traitsOf(extension)?.validate;
      return validate ? { afterRead: (item) => validate(item, name, mapper.derived) } : extension;
    });
  const item = itemAsRead(updateItem(actions, stored), config.readNumber);
  try {
    await runReadHooks(readers, item, { table: name, partial: false, written: false }, mapper.derived);
  } catch (error) {
    if (isXspecError(error, 'invalid-item')) addDetails(error, { key: write.item, written: false });
    throw error;
  }
}
