// A cursor is its format version, then base64url of a 4-byte checksum and JSON. docs/architecture.md has the format.
import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { fail } from '../../../model/fail.js';
import { describe, getOwn } from '../../../model/javascript.js';
import { byteText } from '../../../model/values/bytes.js';
import { fromBase64 } from '../../support/wire/from-wire.js';
import type { WireItem } from '../../support/wire/to-wire.js';

/** How far a read has come. A query is a scan of one segment. */
export interface Position {
  /** The first segment that has not been started. */
  next: number;
  /** The segments under way, each with the key that it resumes after, if it has begun. */
  readonly active: Map<number, WireItem | undefined>;
}

/** The read that a cursor belongs to. It is part of the checksum, so the cursor of another read is refused. */
export interface Scope {
  readonly operation: 'query' | 'scan';
  readonly table: string;
  readonly index: string | undefined;
  readonly segments: number;
  /** The one segment that is read, where workers share a scan. */
  readonly segment: number | undefined;
  /** The attributes of a start key. */
  readonly keyNames: readonly string[];
}

const VERSION = '1';
const CHECKSUM_BYTES = 4;
/** Well above a start key of the largest size, with every byte escaped. */
const MAX_LENGTH_PER_KEY = 62_500;
/** The most segments that are under way at once, whatever `concurrency` says. */
export const MAX_ACTIVE_SEGMENTS = 256;

const toBase64Url = (bytes: Iterable<number>): string =>
  btoa(byteText(bytes)).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');

const fromBase64Url = (text: string): Uint8Array =>
  fromBase64(text.replaceAll('-', '+').replaceAll('_', '/'));

export const firstSegment = ({ segment }: Scope): number => segment ?? 0;
/** One more than the last segment that is read. */
export const endSegment = ({ segment, segments }: Scope): number =>
  segment === undefined ? segments : segment + 1;

/** FNV-1a. It detects damage but not forgery, so the content is checked as well. */
function checksum(text: string): number[] {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return [24, 16, 8, 0].map((shift) => (hash >>> shift) & 0xff);
}

function valueToText(scope: Scope, key: WireItem, name: string): string {
  const { S, N, B } = getOwn(key, name) ?? {};
  if (S !== undefined) return `S${S}`;
  if (N !== undefined) return `N${N}`;
  if (B !== undefined) return `B${toBase64Url(B)}`;
  return fail(
    'invalid-key',
    `make a cursor: the item has no key attribute ${name}`,
    `Check that the key of ${scope.index ?? scope.table} is declared as DynamoDB has it, and that the item comes from this read`,
    [name],
  );
}

function textToValue(text: string): AttributeValue {
  const content = text.slice(1);
  if (text.startsWith('B')) return { B: fromBase64Url(content) };
  return text.startsWith('N') ? { N: content } : { S: content };
}

/** Returns `undefined` if nothing is left to read. */
export function encodeCursor(scope: Scope, { next, active }: Position): string | undefined {
  if (next === endSegment(scope) && !active.size) return undefined;
  const { operation, table, index, segments, segment, keyNames } = scope;
  const starts = [...active].map(([each, key]) => [
    each,
    ...(key ? keyNames.map((name) => valueToText(scope, key, name)) : []),
  ]);
  const json = JSON.stringify([next, ...starts]);
  const owner = [
    operation,
    table,
    index ?? null,
    segments,
    keyNames,
    ...(segment === undefined ? [] : [segment]),
  ];
  return (
    VERSION + toBase64Url([...checksum(JSON.stringify(owner) + json), ...new TextEncoder().encode(json)])
  );
}

/** `fits` tells whether a start key is valid for this read. If it throws, the key is not. */
export function decodeCursor(scope: Scope, cursor: unknown, fits: (key: WireItem) => boolean): Position {
  if (cursor === undefined || cursor === null || cursor === '') {
    return { next: firstSegment(scope), active: new Map() };
  }
  if (typeof cursor !== 'string') {
    fail(
      'invalid-cursor',
      `use ${describe(cursor)} as a cursor`,
      "Pass the string from a page's cursor, or none to start at the beginning",
    );
  }
  const mostKeys = Math.min(endSegment(scope) - firstSegment(scope), MAX_ACTIVE_SEGMENTS);
  const position = cursor.length <= MAX_LENGTH_PER_KEY * mostKeys && read(scope, cursor, fits);
  if (!position) {
    fail(
      'invalid-cursor',
      'resume from this cursor: it is damaged, or belongs to another table, index, segment or key condition',
      `Pass one that the same ${scope.operation} gave, or none to start at the beginning`,
    );
  }
  return position;
}

function read(scope: Scope, cursor: string, fits: (key: WireItem) => boolean): Position | false {
  try {
    const json = new TextDecoder().decode(fromBase64Url(cursor.slice(VERSION.length)).slice(CHECKSUM_BYTES));
    const [next, ...starts] = JSON.parse(json) as [number, ...[number, ...string[]][]];
    const position: Position = { next, active: new Map() };
    for (const [segment, ...texts] of starts) {
      const key = texts.length
        ? Object.fromEntries(scope.keyNames.map((name, i) => [name, textToValue(texts[i] as string)]))
        : undefined;
      if (key && !fits(key)) return false;
      position.active.set(segment, key);
    }
    const within = (index: number, end: number): boolean =>
      Number.isInteger(index) && index >= firstSegment(scope) && index < end;
    const sound = within(next, endSegment(scope) + 1) && starts.every(([segment]) => within(segment, next));
    // Encoding it again checks the version, the checksum and every detail of its spelling at once.
    return sound && encodeCursor(scope, position) === cursor && position;
  } catch {
    return false;
  }
}
