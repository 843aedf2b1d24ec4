import { clip, counted, fail, named } from './fail.js';
import { describe, detached } from './javascript.js';
import { MAX_DEPTH, MAX_INDEX, MAX_NAME_BYTES } from './limits.js';
import type { PathNode } from './nodes.js';
import type { ItemPath, Segment, Segments } from './segments.js';
import type { AttributeType } from './types.js';
import { utf8Length } from './values/utf8.js';

/**
 * Where an attribute is: text such as `'a.b[2].c'`, or segments taken literally, such as `['prefs', 'a.b', 2]`.
 * Use segments for names that hold `.` or `[`, and for names that come from outside.
 */
export type Path = string | readonly (string | number)[];

/** The length of a path with the most names, each of the largest size, and their dots. */
const MAX_PATH_LENGTH = MAX_DEPTH * (MAX_NAME_BYTES + 1);
/** One more segment than a path may have, which is enough to tell that it has too many. */
const SEGMENTS_TO_READ = MAX_DEPTH + 1;

const MAX_CACHED_PATHS = 1000;
const MAX_CACHED_LENGTH = 100;
const cache = new Map<string, PathNode>();

/** Checks a path from the caller. */
export function pathNode(path: unknown, type?: AttributeType): PathNode {
  const { segments, nameSize } = typeof path === 'string' ? fromText(path) : fromArray(path);
  return { kind: 'path', type, segments, nameSize };
}

function fromArray(path: unknown): PathNode {
  if (!Array.isArray(path)) {
    fail('invalid-path', `use ${describe(path)} as a path`, "Write text such as 'a.b[2]', or ['a', 'b', 2]");
  }
  return fromSegments(path.slice(0, SEGMENTS_TO_READ));
}

function fromText(text: string): PathNode {
  const cached = cache.get(text);
  if (cached) return cached;
  if (text.length > MAX_PATH_LENGTH) {
    fail(
      'limit-exceeded',
      `use a path of ${counted(text.length)} characters: DynamoDB allows ${MAX_DEPTH} names of ${counted(MAX_NAME_BYTES)} bytes`,
      'Check that this is a path, and not a value',
    );
  }
  if (text.length >= MAX_CACHED_LENGTH) return fromSegments(split(text));
  const own = detached(text);
  const node = fromSegments(split(own));
  if (cache.size === MAX_CACHED_PATHS) cache.clear();
  cache.set(own, node);
  return node;
}

function split(text: string): Segments {
  const segments: Segment[] = [];
  for (const part of text.split('.', SEGMENTS_TO_READ)) {
    const [name = '', ...indexes] = part.split('[', SEGMENTS_TO_READ);
    segments.push(name, ...indexes.map(readIndex));
  }
  const unread = segments.findIndex(Number.isNaN);
  if ((unread >= 0 || segments.includes('')) && segments.length <= MAX_DEPTH) {
    fail(
      'invalid-path',
      `read the path '${clip(text)}': it needs a name on both sides of each dot, and only digits in brackets`,
      /\[\*?]/.test(text)
        ? "DynamoDB has no wildcard, so name one element, as in 'a[0]', or go through the list in your own code"
        : "Write it as 'a.b[2]', or pass segments such as ['a', 'x[y]'], which are taken literally",
      unread < 0 ? segments : segments.slice(0, unread),
    );
  }
  return segments;
}

/** `text` is what follows an opening bracket. */
const readIndex = (text: string): number => (/^\d+]$/.test(text) ? Number(text.slice(0, -1)) : Number.NaN);

const startsWithName = (segments: Segments): segments is ItemPath => typeof segments[0] === 'string';

/** The node keeps `segments` itself, and no copy of them. */
export function fromSegments(segments: Segments): PathNode {
  if (segments.length > MAX_DEPTH) {
    fail(
      'limit-exceeded',
      `use the path ${named(segments)}: DynamoDB allows ${MAX_DEPTH} levels`,
      'Nest less deeply',
      segments,
    );
  }
  if (!startsWithName(segments)) {
    fail(
      'invalid-path',
      `start a path with ${segments.length ? describe(segments[0]) : 'nothing'}`,
      "Start it with an attribute's name",
      segments,
    );
  }
  let nameSize = 0;
  for (const segment of segments) {
    if (typeof segment === 'string') nameSize += checkName(segment, segments, 'invalid-path');
    else checkIndex(segment, segments);
  }
  return { kind: 'path', type: undefined, segments, nameSize };
}

function checkIndex(index: number, at: Segments): void {
  if (Number.isInteger(index) && index >= 0 && index <= MAX_INDEX) return;
  fail(
    'invalid-path',
    `use ${typeof index === 'number' ? index : describe(index)} as an index in ${named(at)}`,
    `Pass a whole number from 0 to ${counted(MAX_INDEX)}, or a string for a name`,
    at,
  );
}

/** Checks the name of an attribute or the key of a map, and gives its bytes. */
export function checkName(name: string, at: Segments, code: NameCode): number {
  const size = utf8Length(name);
  return size > 0 && size <= MAX_NAME_BYTES ? size : refuseName(name, at, code);
}

type NameCode = 'invalid-path' | 'invalid-value';

export function refuseName(name: unknown, at: Segments, code: NameCode): never {
  const given = name && typeof name === 'string' ? `${counted(utf8Length(name))} bytes` : describe(name);
  fail(
    code,
    `use ${given} as a name${at.length ? ` in ${named(at)}` : ''}`,
    `Pass a string of 1 to ${counted(MAX_NAME_BYTES)} bytes`,
    at,
  );
}

/** Checks a name that the caller gave for an attribute, and returns it. */
export function attributeName(name: unknown, at: Segments = []): string {
  if (typeof name !== 'string') refuseName(name, at, 'invalid-path');
  checkName(name, at, 'invalid-path');
  return name;
}
