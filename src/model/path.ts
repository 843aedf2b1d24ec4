import { checkLimit, fail } from './fail.js';
import { MAX_CACHED_PATH_LENGTH, MAX_CACHED_PATHS, MAX_DEPTH, MAX_INDEX, MAX_NAME_BYTES } from './limits.js';
import { type AttributeType, makeNode, type PathNode } from './nodes.js';
import type { Segments } from './segments.js';
import { utf8Length } from './utf8.js';

/**
 * Where an attribute is: text such as `'a.b[2].c'`, or segments taken literally, such as `['prefs', 'a.b', 2]`.
 * Use segments for names that hold `.` or `[`, and for names that come from outside.
 */
export type Path = string | readonly (string | number)[];

const parsed = new Map<Path, PathNode>();

export const pathNode = (path: Path, type?: AttributeType): PathNode => {
  let node = parsed.get(path);
  if (!node) {
    node = fromSegments(typeof path === 'string' ? split(path) : Array.isArray(path) ? [...path] : []);
    if (parsed.size > MAX_CACHED_PATHS) parsed.clear();
    if (typeof path === 'string' && path.length < MAX_CACHED_PATH_LENGTH) parsed.set(path, node);
  }
  return makeNode('path', node.data, type, 0, 0, node.nameSize);
};

/** A malformed index comes out as NaN. */
const split = (text: string): Segments =>
  text
    .split('.')
    .flatMap((part) =>
      part.split('[').map((piece, i) => (i ? Number(/^\d+(?=]$)/.exec(piece)?.[0]) : piece)),
    );

/** Takes `segments` over, without a copy. */
export const fromSegments = (segments: Segments): PathNode => {
  checkLimit(segments.length, MAX_DEPTH, 'levels', segments);
  let size = 0;
  let valid = typeof segments[0] === 'string';
  for (const segment of segments) {
    if (typeof segment === 'string') size += nameSize(segment, segments, 'invalid-path');
    else valid &&= Number.isInteger(segment) && segment >= 0 && segment <= MAX_INDEX;
  }
  if (!valid)
    fail(
      'invalid-path',
      'use this malformed path',
      "Write 'a.b[2]' or ['a', 'b', 2], with an index below 2^31",
      segments,
    );
  return makeNode('path', segments, undefined, 0, 0, size);
};

export const nameSize = (name: unknown, at: Segments, code: 'invalid-path' | 'invalid-value'): number => {
  const size = typeof name === 'string' && utf8Length(name);
  return size && size <= MAX_NAME_BYTES
    ? size
    : fail(code, 'use this name', `Pass a string of 1 to ${MAX_NAME_BYTES} bytes`, at);
};
