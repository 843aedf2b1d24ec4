import { numberKey } from '../model/decimal.js';
import type { ValueNode } from '../model/nodes.js';
import { toPlain } from '../model/plain.js';
import type { Spelling } from '../model/print.js';
import type { Segment } from '../model/segments.js';
import { equal } from '../model/value.js';

// Made once: a property is stored faster under a string that the engine has seen as a key before.
// The limits on an expression bound these lists.
const NAME_KEYS: string[] = [];
const VALUE_KEYS: string[] = [];

/** Hands out the placeholders of one request by first appearance, and defines them in `names` and `values`. */
export const placeholders = (
  names: Record<string, string>,
  values: Record<string, unknown>,
  byName: Map<Segment, string>,
): Spelling => {
  const byValue = new Map<unknown, string>();
  const objects: ValueNode[] = [];
  return (leaf) => {
    if (leaf.kind === 'value') {
      // The first of several equal objects stands for them all. A search is faster than text for each.
      const id =
        leaf.type === 'N'
          ? numberKey(leaf.data)
          : typeof leaf.data === 'object'
            ? objects.push(leaf) && objects.find((other) => equal(other, leaf))
            : leaf.data;
      let key = byValue.get(id);
      if (!key) {
        key = VALUE_KEYS[byValue.size] ??= `:${byValue.size}`;
        byValue.set(id, key);
        values[key] = toPlain(leaf);
      }
      return key;
    }
    let text = '';
    for (const segment of leaf.data) {
      if (typeof segment === 'string') {
        let key = byName.get(segment);
        if (!key) {
          key = NAME_KEYS[byName.size] ??= `#${byName.size}`;
          byName.set(segment, key);
          names[key] = segment;
        }
        text = text ? `${text}.${key}` : key;
      } else text += `[${segment}]`;
    }
    return text;
  };
};
