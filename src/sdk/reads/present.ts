import type { TableConfig } from '../definition/config.js';
import type { Origin } from '../mapping/decode.js';
import type { WireItem } from '../wire/to-wire.js';

/** The result that the caller gets for a stored item. */
export async function present(
  config: TableConfig,
  item: WireItem | undefined,
  origin: Origin,
): Promise<unknown> {
  return item && config.mapper.presenter(origin)(item);
}
