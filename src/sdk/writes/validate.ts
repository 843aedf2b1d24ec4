// Checks the item that an update would leave against the table's schema.

import { updateItem } from '../../evaluate/update.js';
import { addDetails } from '../../model/error.js';
import { isXspecError } from '../../model/is-error.js';
import type { MapNode } from '../../model/nodes.js';
import { itemAsRead } from '../../model/values/item.js';
import type { TableConfig } from '../definition/config.js';
import { runReadHooks } from '../extensions/read-hooks.js';
import type { Change } from './change.js';

/**
 * Shows `validated` the item that an update would leave, as a read would show it: through the extensions after it.
 * `stored` is absent if the update creates the item.
 */
export async function validateResult(
  { intent: { config }, write, key, actions }: Change,
  stored: MapNode | undefined,
): Promise<void> {
  const updated = updateItem(actions, stored ?? key);
  try {
    await validate(config, updated);
  } catch (error) {
    if (!isXspecError(error, 'invalid-item')) throw error;
    addDetails(error, { key: write.item, written: false });
    const ownFault = stored && (await validate(config, stored).catch((fault: unknown) => fault));
    if (isXspecError(ownFault, 'invalid-item')) addDetails(error, { stored: true });
    throw error;
  }
}

async function validate(
  { name, extensions, context, readNumber }: TableConfig,
  item: MapNode,
): Promise<void> {
  const read = { table: name, partial: false, written: false };
  await runReadHooks(extensions.checksOfUpdates, itemAsRead(item, readNumber), read, context.derived);
}
