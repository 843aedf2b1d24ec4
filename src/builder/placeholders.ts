import type { PathNode, ValueNode } from '../model/nodes.js';
import type { Spelling } from '../model/print.js';
import { equal, identity } from '../model/values/compare.js';
import { numberKey } from '../model/values/decimal.js';

// The placeholders are made once and reused, since the engine stores a property faster under a string that it has seen
// as a key. The limits on an expression bound these lists.
const NAME_KEYS: string[] = [];
const VALUE_KEYS: string[] = [];

/** Hands out the placeholders of one request by first appearance. Equal names, and equal values, share one. */
export class Placeholders<Sent> implements Spelling {
  names: Record<string, string> | undefined;
  values: Record<string, Sent> | undefined;
  /** The bytes of the names and values, at every use. */
  size = 0;
  readonly #send: (node: ValueNode) => Sent;
  readonly #byName = new Map<string, string>();
  readonly #byValue = new Map<unknown, string>();
  /** The first value that was seen of each type, and of each `identity`. It is for sets, lists, maps and binaries. */
  #firstObjects: Map<string, ValueNode> | undefined;

  /** `send` gives a value the form in which it is sent. */
  constructor(send: (node: ValueNode) => Sent) {
    this.#send = send;
  }

  hasName(name: string): boolean {
    return this.#byName.has(name);
  }

  path(node: PathNode): string {
    this.size += node.nameSize;
    let text = '';
    for (const segment of node.segments) {
      if (typeof segment === 'number') text += `[${segment}]`;
      else text = text ? `${text}.${this.#name(segment)}` : this.#name(segment);
    }
    return text;
  }

  value(node: ValueNode): string {
    this.size += node.size;
    const shared = this.#sharedBy(node);
    const known = this.#byValue.get(shared);
    if (known) return known;
    const count = this.#byValue.size;
    VALUE_KEYS[count] ??= `:${count}`;
    const key = VALUE_KEYS[count];
    this.#byValue.set(shared, key);
    this.values ??= {};
    this.values[key] = this.#send(node);
    return key;
  }

  #name(name: string): string {
    const known = this.#byName.get(name);
    if (known) return known;
    const count = this.#byName.size;
    NAME_KEYS[count] ??= `#${count}`;
    const key = NAME_KEYS[count];
    this.#byName.set(name, key);
    this.names ??= {};
    this.names[key] = name;
    return key;
  }

  /** A key that all equal values share: a primitive, or the first such node that was seen. */
  #sharedBy(node: ValueNode): unknown {
    if (node.type === 'S' || node.type === 'BOOL' || node.type === 'NULL') return node.value;
    if (node.type === 'N') return numberKey(node.value);
    // Most requests have at most one value of each of these types, and so never need the costly `identity`.
    const firstOfType = this.#first(node.type, node);
    return equal(firstOfType, node) ? firstOfType : this.#first(identity(node), node);
  }

  #first(trait: string, node: ValueNode): ValueNode {
    this.#firstObjects ??= new Map();
    const first = this.#firstObjects.get(trait) ?? node;
    this.#firstObjects.set(trait, first);
    return first;
  }
}
