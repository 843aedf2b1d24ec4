import { fail } from './fail.js';
import { MAX_DEPTH, MAX_INDEX, MAX_NAME_BYTES } from './limits.js';
import { type AttributeType, makeNode, type PathNode } from './nodes.js';
import type { Segments } from './segments.js';
import { utf8Length } from './utf8.js';

/**
 * Where an attribute is: text such as `'a.b[2].c'`, or segments taken literally, such as `['prefs', 'a.b', 2]`.
 * Use segments for names that hold `.` or `[`, and for names that come from outside.
 */
export type Path = string | readonly (string | number)[];

const CACHE_ENTRIES = 1000;
const CACHE_TEXT_LENGTH = 100;
const parsed = new Map<Path, PathNode>();

export function pathNode(path: Path, type?: AttributeType): PathNode {
  let node = parsed.get(path);
  if (!node) {
    node = fromSegments(typeof path === 'string' ? split(path) : Array.isArray(path) ? [...path] : []);
    if (parsed.size > CACHE_ENTRIES) parsed.clear();
    if (typeof path === 'string' && path.length < CACHE_TEXT_LENGTH) parsed.set(path, node);
  }
  return makeNode('path', node.data, type, 0, 0, node.nameSize);
}

/** A malformed index comes out as NaN. */
const split = (text: string): Segments =>
  text
    .split('.')
    .flatMap((part) =>
      part.split('[').map((piece, i) => (i ? Number(/^\d+(?=]$)/.exec(piece)?.[0]) : piece)),
    );

/** Takes `segments` over, without a copy. */
export function fromSegments(segments: Segments): PathNode {
  checkDepth(segments.length, segments);
  let size = 0;
  let valid = typeof segments[0] === 'string';
  for (const segment of segments) {
    if (typeof segment === 'string') size += nameSize(segment, segments, 'invalid-path');
    else valid &&= Number.isInteger(segment) && segment >= 0 && segment <= MAX_INDEX;
  }
  if (!valid)
    fail(
      'invalid-path',
      'use this path',
      "Write 'a.b[2]' or ['a', 'b', 2], with an index below 2^31",
      segments,
    );
  return makeNode('path', segments, undefined, 0, 0, size);
}

export function nameSize(name: unknown, at: Segments, code: 'invalid-path' | 'invalid-value'): number {
  const size = typeof name === 'string' && utf8Length(name);
  return size && size <= MAX_NAME_BYTES
    ? size
    : fail(code, 'use this name', `Pass a string of 1 to ${MAX_NAME_BYTES} bytes`, at);
}

export function checkDepth(depth: number, at: Segments): void {
  if (depth > MAX_DEPTH)
    fail('limit-exceeded', `use over ${MAX_DEPTH} levels`, 'Nest less', at.slice(0, MAX_DEPTH));
}
