// Checks that a write will be read back as the caller meant it, by decoding the item before it is written.

import { updateItem } from '../../../evaluate/update.js';
import { XspecError } from '../../../model/error.js';
import { named, sentence } from '../../../model/fail.js';
import { setAction } from '../../../model/grammar/actions.js';
import { isXspecError } from '../../../model/is-error.js';
import { nameOf } from '../../../model/javascript.js';
import { MAX_DEPTH } from '../../../model/limits.js';
import type { MapNode } from '../../../model/nodes.js';
import { fromSegments } from '../../../model/path.js';
import type { Segments } from '../../../model/segments.js';
import { equal } from '../../../model/values/compare.js';
import { valueAt } from '../../../model/values/parts.js';
import { fieldsOf, looksSame } from '../../support/objects.js';
import { pickFromWire } from '../../support/wire/from-wire.js';
import { mapToWire } from '../../support/wire/to-wire.js';
import { Decoder } from '../decode.js';
import type { MappedTable } from '../mapping.js';

/** Converts between stored items and the form in which they are compared. */
export interface Viewer {
  /** What a read of the item would give. */
  view(item: MapNode): Promise<unknown>;
  /** What a put of such a result would store. */
  emit(view: unknown): MapNode;
}

/** The outcome of a change. */
export interface Edit {
  readonly item: MapNode;
  /**
   * Is set if `item` would be read back wrongly, unless a `beforeWrite` hook mends it. Call it with the item as the
   * hooks have left it, and it throws if that is still read wrongly.
   */
  readonly confirm?: ((left: MapNode) => Promise<void>) | undefined;
}

/**
 * Decodes an item as `get` would. If a hook refuses to show it, as one may for an item marked as deleted, it is
 * decoded as the result of a write.
 */
export async function readBack(table: MappedTable, item: MapNode): Promise<unknown> {
  const read = async (written: boolean): Promise<unknown> =>
    new Decoder(table, { partial: false, written, unchecked: true }).decode(mapToWire(item));
  return read(false).catch(() => read(true));
}

interface Readings {
  readonly got: unknown;
  /**
   * A second reading of the same item. Any difference from `got` comes from a clock or from chance, and is ignored.
   */
  readonly again: unknown;
  readonly wanted: unknown;
  /**
   * `wanted` after one put and read, and after two. If those agree, the mapping merely rounds or tidies the value.
   */
  readonly put: unknown;
  readonly putTwice: unknown;
}

/** The first path at which `got` is neither what was wanted, nor its rounded or tidied form. */
function firstMisreadPath(readings: Readings, at: Segments): Segments | undefined {
  const { got, again, wanted, put, putTwice } = readings;
  if (looksSame(got, wanted) || (looksSame(got, put) && looksSame(put, putTwice))) return undefined;
  if (at.length > MAX_DEPTH) return undefined;
  const parts = Object.entries(readings).map(([role, value]) => [role, fieldsOf(value)] as const);
  if (!fieldsOf(got) || !(fieldsOf(wanted) ?? fieldsOf(put))) return looksSame(got, again) ? at : undefined;
  for (const name of new Set(parts.flatMap(([, fields]) => [...(fields?.keys() ?? [])]))) {
    const inner = Object.fromEntries(parts.map(([role, fields]) => [role, fields?.get(name)]));
    const found = firstMisreadPath(inner as unknown as Readings, [
      ...at,
      typeof name === 'number' ? name : String(name),
    ]);
    if (found) return found;
  }
  return undefined;
}

/** Resolves to an error if the item would be read back wrongly, and otherwise to `undefined`. */
type ReadBackCheck = (item: MapNode) => Promise<unknown>;

/**
 * Returns a check of whether an item would be read back as `wanted`. `upgraded` gives the item in the current format,
 * for a codec that cannot decode its own output without further stored attributes.
 */
export function readBackCheck(
  table: MappedTable,
  { view, emit }: Viewer,
  wanted: unknown,
  upgraded: () => MapNode,
  pathOf: (at: Segments) => Segments = (at) => at,
): ReadBackCheck {
  const viewOfPut = async (source: unknown): Promise<unknown> => view(emit(source));
  return async (item) => {
    let got: unknown;
    try {
      got = await view(item);
    } catch (cause) {
      return unreadableError(table, item, cause);
    }
    if (looksSame(got, wanted)) return undefined;
    const put = await viewOfPut(wanted)
      .catch(async () => view(upgraded()))
      .catch(() => wanted);
    const putTwice = await viewOfPut(put).catch(() => put);
    const at = firstMisreadPath({ got, wanted, put, putTwice, again: await view(item) }, []);
    return at && misreadError(table, pathOf(at));
  };
}

function unreadableError(table: MappedTable, item: MapNode, cause: unknown): XspecError {
  const message = sentence(
    `store an item that ${table.name} could not read again: a codec, converter or extension threw ${nameOf(cause)}`,
    "Nothing was written; see the error's key and cause",
  );
  const key = pickFromWire(mapToWire(item), table.key.names, table.readNumber);
  const path = isXspecError(cause) ? cause.path : undefined;
  return new XspecError('invalid-item', message, { key, written: false, path, cause });
}

export function misreadError(table: MappedTable, at: Segments): XspecError {
  const message = sentence(
    `change ${named(at)} in ${table.name}: a codec, converter or extension would read it back as something else`,
    'Nothing was written; let the mapping store it, or use update() on the stored attributes',
  );
  return new XspecError('invalid-update', message, at.length ? { path: [...at] } : {});
}

/** Returns the first candidate that reads back correctly. `minimal` changes the least, and is tried first. */
export async function firstThatReadsBack(
  minimal: MapNode,
  others: readonly (() => MapNode)[],
  check: ReadBackCheck,
): Promise<Edit> {
  if (!(await check(minimal))) return { item: minimal };
  for (const make of others) {
    const item = make();
    if (!(await check(item))) return { item: await restoreUntouchedValues(item, minimal, [], check) };
  }
  const confirm = async (left: MapNode): Promise<void> => {
    const error = await check(left);
    if (error) throw error;
  };
  return { item: minimal, confirm };
}

/**
 * An upgrade encodes every value anew. This puts back each stored value that can stay, such as a key or a number with
 * more digits.
 */
async function restoreUntouchedValues(
  upgraded: MapNode,
  minimal: MapNode,
  at: Segments,
  check: ReadBackCheck,
): Promise<MapNode> {
  let item = upgraded;
  for (const [name, old] of (valueAt(minimal, at) as MapNode).entries) {
    const path = [...at, name];
    const now = valueAt(item, path);
    if (equal(now, old)) continue;
    const tried = updateItem([setAction(fromSegments(path), old)], item);
    if (!(await check(tried))) item = tried;
    else if (now?.type === 'M' && old.type === 'M')
      item = await restoreUntouchedValues(item, minimal, path, check);
  }
  return item;
}
