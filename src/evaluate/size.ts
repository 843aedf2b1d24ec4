import { attributesOf, sizeAsItem } from '../model/values/item.js';
import { type Form, Walk } from '../model/values/walk.js';
import { refuseExtraButPosition } from '../operands/extra.js';

/** Far above any item. It only ends the walk of a value that holds the same parts over and over. */
const MAX_COUNTED_BYTES = 100_000_000;

const nothing = (): undefined => undefined;

/** The walk itself counts, so no copy is made. */
const NO_COPY: Form<undefined, undefined> = {
  string: nothing,
  number: nothing,
  binary: nothing,
  boolean: nothing,
  null: nothing,
  set: nothing,
  list: nothing,
  noEntries: nothing,
  addEntry: nothing,
  map: nothing,
};

/**
 * The bytes that DynamoDB counts for a plain item, against its limit of 409,600. It answers for a larger item too.
 * @example itemSize({ id: 'ada', age: 36 }) // 10
 */
export function itemSize(item: object, ...extra: []): number {
  refuseExtraButPosition('itemSize', extra, 'Pass one item');
  const attributes = attributesOf(item);
  const walk = new Walk(NO_COPY, [], MAX_COUNTED_BYTES);
  walk.value(attributes);
  return sizeAsItem(walk.size, Object.keys(attributes).length);
}
