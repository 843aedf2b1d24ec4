import { numberKey } from '../model/decimal.js';
import type { ValueNode } from '../model/nodes.js';
import { toPlain } from '../model/plain.js';
import type { Spelling } from '../model/print.js';
import type { Segment } from '../model/segments.js';
import { equal, identity } from '../model/value.js';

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
  // The first of several equal objects stands for them all. They are found by type, or else by identity,
  // so the usual request, with one object of each type, works out no identity at all.
  const objects: Record<string, ValueNode> = {};
  return (leaf) => {
    if (leaf.kind === 'value') {
      let id: unknown = leaf.type === 'N' ? numberKey(leaf.data) : leaf.data;
      if (typeof id === 'object') {
        id = objects[leaf.type] ??= leaf;
        if (!equal(id as ValueNode, leaf)) id = objects[identity(leaf)] ??= leaf;
      }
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
