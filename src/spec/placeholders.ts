import { numberKey } from '../model/decimal.js';
import type { ValueNode } from '../model/nodes.js';
import { toPlain } from '../model/plain.js';
import type { Spelling } from '../model/print.js';
import { identity } from '../model/value.js';
import type { Value } from '../operands/types/values.js';

// Made once: a property is stored faster under a string that the engine has seen as a key before.
// The limits on an expression bound these lists.
const NAME_KEYS: string[] = [];
const VALUE_KEYS: string[] = [];

/** Hands out the placeholders of one request by first appearance, and defines them in `names` and `values`. */
export function placeholders(
  names: Record<string, string>,
  values: Record<string, Value>,
  byName: Map<string | number, string>,
): Spelling {
  const byValue = new Map<unknown, string>();
  const objects: { value: ValueNode; identity?: string }[] = [];
  /** One key for all equal values. Their identities are worked out only where type and size are the same. */
  const sameAs = (value: ValueNode): unknown => {
    const { type, size, data } = value;
    if (type === 'N') return numberKey(data);
    if (typeof data !== 'object' || !data) return data;
    const entry: (typeof objects)[number] = { value };
    const idOf = (of: typeof entry): string => (of.identity ??= identity(of.value));
    objects.push(entry);
    return objects.find(
      (other) =>
        other === entry ||
        (other.value.type === type && other.value.size === size && idOf(other) === idOf(entry)),
    );
  };
  return (leaf) => {
    if (leaf.kind === 'value') {
      const id = sameAs(leaf);
      let key = byValue.get(id);
      if (!key) {
        key = VALUE_KEYS[byValue.size] ??= `:${byValue.size}`;
        byValue.set(id, key);
        values[key] = toPlain(leaf) as Value;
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
}
