// Checks the item that an update would leave against the table's schema.

import { updateItem } from '../../evaluate/update.js';
import { addDetails, hasCode } from '../../model/error.js';
import type { MapNode } from '../../model/nodes.js';
import { traitsOf } from '../extensions/traits.js';
import { fromWire } from '../support/wire/from-wire.js';
import { mapToWire } from '../support/wire/to-wire.js';
import type { Change } from './change.js';

/** Shows `validated` the item that an update would leave, as a read would show it: through the extensions after it. */
export async function validateResult(
  { intent: { config }, write, actions }: Change,
  stored: MapNode,
): Promise<void> {
  const first = config.extensions.list.findIndex((extension) => traitsOf(extension)?.validate);
  let item = fromWire(mapToWire(updateItem(actions, stored)), config.numbers);
  try {
    for (const extension of config.extensions.list.slice(first).reverse()) {
      const validate = traitsOf(extension)?.validate;
      if (validate) await validate(item, config.name, config.mapper.derived);
      else {
        item =
          (await extension.afterRead?.(item, { table: config.name, partial: false, written: false })) ?? item;
      }
    }
  } catch (error) {
    if (hasCode(error, 'invalid-item')) addDetails(error, { key: write.item, written: false });
    throw error;
  }
}
