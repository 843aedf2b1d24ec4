import { numberValueLike } from './decimal.js';
import type { ValueNode } from './nodes.js';

/** A fresh JavaScript value, in a form that the SDK marshals with its default options. */
export const toPlain = ({ type, data }: ValueNode): unknown => {
  if (typeof data !== 'object' || !data) return data;
  if (type === 'N') return numberValueLike(data);
  if (type === 'B') return data.slice();
  if (type === 'M') {
    const entries = [...data].map(([key, child]) => [key, toPlain(child)] as const);
    // The SDK tells a map by its `constructor` property, which an entry of that name would hide.
    return data.has('constructor') ? new Map(entries) : Object.fromEntries(entries);
  }
  const elements = data.map(toPlain);
  // The SDK marshals a set by its first member, and refuses big numbers after a `number`.
  if (type === 'NS') elements.sort((a, b) => +(typeof a === 'number') - +(typeof b === 'number'));
  return type === 'L' ? elements : new Set(elements);
};
