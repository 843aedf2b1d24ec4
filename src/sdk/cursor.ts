// A cursor is its format version, then base64url of a 4-byte checksum and JSON. docs/tables.md has the format.
import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { fail } from '../model/fail.js';
import { byteText } from '../model/values/bytes.js';
import type { WireItem } from './wire.js';

/** How far a read has come. A query is a scan of one segment. */
export interface Position {
  /** The first segment that has not been taken up. */
  next: number;
  /** The segments under way, each with the key that it resumes after, if it has begun. */
  readonly active: Map<number, WireItem | undefined>;
}

/** What a cursor belongs to. It goes into the checksum, so a cursor of anything else fails that. */
export interface Scope {
  readonly operation: 'query' | 'scan';
  readonly table: string;
  readonly index: string | undefined;
  readonly segments: number;
  /** The attributes of a start key. */
  readonly keyNames: readonly string[];
}

const VERSION = '1';
const CHECKSUM_BYTES = 4;
/** Well above the longest cursor: eight start keys of the largest size, every byte escaped. */
const MAX_LENGTH = 500_000;

const toBase64 = (bytes: Iterable<number>): string =>
  btoa(byteText(bytes)).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');

const fromBase64 = (text: string): Uint8Array =>
  Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (character) =>
    character.charCodeAt(0),
  );

/** FNV-1a. It notices damage; it is no defence against forgery, so the content is checked as well. */
function checksum(text: string): number[] {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return [24, 16, 8, 0].map((shift) => (hash >>> shift) & 0xff);
}

const valueToText = ({ S, N, B }: AttributeValue): string => (B ? `B${toBase64(B)}` : N ? `N${N}` : `S${S}`);

const textToValue = (text: string): AttributeValue =>
  text[0] === 'B'
    ? { B: fromBase64(text.slice(1)) }
    : text[0] === 'N'
      ? { N: text.slice(1) }
      : { S: text.slice(1) };

/** `undefined` at the end. */
export function encodeCursor(
  { operation, table, index, segments, keyNames }: Scope,
  { next, active }: Position,
): string | undefined {
  if (next === segments && !active.size) return undefined;
  const starts = [...active].map(([segment, key]) => [
    segment,
    ...(key ? keyNames.map((name) => valueToText(key[name] as AttributeValue)) : []),
  ]);
  const json = JSON.stringify([next, ...starts]);
  const sum = checksum(JSON.stringify([operation, table, index ?? null, segments, keyNames]) + json);
  return VERSION + toBase64([...sum, ...new TextEncoder().encode(json)]);
}

/** `fits` tells whether the read could have given a start key. If it throws, the answer is no. */
export function decodeCursor(scope: Scope, cursor: unknown, fits: (key: WireItem) => boolean): Position {
  const position = typeof cursor === 'string' && cursor.length <= MAX_LENGTH && read(scope, cursor, fits);
  return (
    position ||
    fail(
      'invalid-cursor',
      'resume from this cursor',
      `Pass one that the same ${scope.operation} gave, or none`,
    )
  );
}

function read(scope: Scope, cursor: string, fits: (key: WireItem) => boolean): Position | false {
  try {
    const json = new TextDecoder().decode(fromBase64(cursor.slice(VERSION.length)).slice(CHECKSUM_BYTES));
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
      Number.isInteger(index) && index >= 0 && index < end;
    const sound = within(next, scope.segments + 1) && starts.every(([segment]) => within(segment, next));
    // Encoding it again checks the version, the checksum and every detail of its spelling at once.
    return sound && encodeCursor(scope, position) === cursor && position;
  } catch {
    return false;
  }
}
