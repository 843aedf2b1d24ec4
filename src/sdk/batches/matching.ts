// A batch's reply names items only by their keys, in any order.

import { fail } from '../../model/fail.js';
import { pick } from '../../model/javascript.js';
import type { TableConfig } from '../definition/config.js';
import { keyId } from '../definition/key-schema.js';
import { wireToNode } from '../support/wire/from-wire.js';
import type { WireItem } from '../support/wire/to-wire.js';
import type { Entry } from './chunks.js';

/** The entry of the chunk for each of these keys or items. */
export function entriesFor<E extends Entry>(
  config: TableConfig,
  chunk: readonly E[],
  items: readonly WireItem[],
): E[] {
  if (!items.length) return [];
  const byId = new Map(chunk.map((entry) => [entry.id, entry]));
  return items.map((item) => {
    const key = wireToNode(pick(item, config.key.names));
    const entry = key.entries.size === config.key.names.length && byId.get(keyId(config, key));
    if (!entry) {
      fail(
        'invalid-key',
        `match an item from ${config.name} to its key: DynamoDB gave back another key than it was sent`,
        'Check for a string that was cut in the middle of an emoji, which is not valid Unicode',
      );
    }
    return entry;
  });
}
