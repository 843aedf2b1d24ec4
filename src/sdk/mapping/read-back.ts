// You read what you wrote: an item is decoded before it is written, and compared with what the caller asked for.

import { updateItem } from '../../evaluate/update.js';
import { XspecError } from '../../model/error.js';
import { named, sentence } from '../../model/fail.js';
import { setAction } from '../../model/grammar/actions.js';
import { nameOf } from '../../model/javascript.js';
import { MAX_DEPTH } from '../../model/limits.js';
import type { MapNode } from '../../model/nodes.js';
import { fromSegments } from '../../model/path.js';
import type { Segments } from '../../model/segments.js';
import { equal } from '../../model/values/compare.js';
import { valueAt } from '../../model/values/parts.js';
import { pickFromWire } from '../wire/from-wire.js';
import { mapToWire } from '../wire/to-wire.js';
import { Decoder } from './decode.js';
import type { MappedTable } from './mapping.js';
import { fieldsOf, looksSame } from './objects.js';

/** How items are compared. */
export interface Viewer {
  /** What a read of the item would give. */
  view(item: MapNode): Promise<unknown>;
  /** What a put of that would store. */
  emit(view: unknown): MapNode;
}

/** The outcome of a change. */
export interface Edit {
  readonly item: MapNode;
  /** Where `item` would be misread: refuses the write, unless extensions have made it `left`, which is not. */
  readonly confirm?: ((left: MapNode) => Promise<void>) | undefined;
}

/** As `get` would give it. A hook may refuse to show an item that can be written, such as one marked as deleted. */
export async function readBack(table: MappedTable, item: MapNode): Promise<unknown> {
  const read = async (written: boolean): Promise<unknown> =>
    new Decoder(table, { partial: false, written, unchecked: true }).decode(mapToWire(item));
  return read(false).catch(() => read(true));
}

interface Readings {
  readonly got: unknown;
  /** The same item, read again. What differs comes from a clock or from chance, and not from the item. */
  readonly again: unknown;
  readonly wanted: unknown;
  /** What a put would give, and what a put of that would. Where they agree, the mapping rounds or tidies the value. */
  readonly put: unknown;
  readonly putTwice: unknown;
}

/** The first place at which what was read is neither what was wanted, nor what the mapping makes of that. */
function misread(readings: Readings, at: Segments): Segments | undefined {
  const { got, again, wanted, put, putTwice } = readings;
  if (looksSame(got, wanted) || (looksSame(got, put) && looksSame(put, putTwice))) return undefined;
  if (at.length > MAX_DEPTH) return undefined;
  const parts = Object.entries(readings).map(([role, value]) => [role, fieldsOf(value)] as const);
  if (!fieldsOf(got) || !(fieldsOf(wanted) ?? fieldsOf(put))) return looksSame(got, again) ? at : undefined;
  for (const name of new Set(parts.flatMap(([, fields]) => [...(fields?.keys() ?? [])]))) {
    const inner = Object.fromEntries(parts.map(([role, fields]) => [role, fields?.get(name)]));
    const found = misread(inner as unknown as Readings, [
      ...at,
      typeof name === 'number' ? name : String(name),
    ]);
    if (found) return found;
  }
  return undefined;
}

/** Gives the error for an item that would be misread, if it would be. */
type Judge = (item: MapNode) => Promise<unknown>;

/** `upgraded` stands in for a put, where a codec cannot read what it emits without the attributes that it leaves out. */
export function judgeBy(
  table: MappedTable,
  { view, emit }: Viewer,
  wanted: unknown,
  upgraded: () => MapNode,
  pathOf: (at: Segments) => Segments = (at) => at,
): Judge {
  const viewOfPut = async (source: unknown): Promise<unknown> => view(emit(source));
  return async (item) => {
    let got: unknown;
    try {
      got = await view(item);
    } catch (cause) {
      return unreadable(table, item, cause);
    }
    if (looksSame(got, wanted)) return undefined;
    const put = await viewOfPut(wanted)
      .catch(async () => view(upgraded()))
      .catch(() => wanted);
    const putTwice = await viewOfPut(put).catch(() => put);
    const at = misread({ got, wanted, put, putTwice, again: await view(item) }, []);
    return at && misreading(table, pathOf(at));
  };
}

function unreadable(table: MappedTable, item: MapNode, cause: unknown): XspecError {
  const message = sentence(
    `store an item that ${table.name} could not read again: a codec, converter or extension threw ${nameOf(cause)}`,
    "Nothing was written; see the error's key and cause",
  );
  const key = pickFromWire(mapToWire(item), table.key.names, table.numbers);
  const path = cause instanceof XspecError ? cause.path : undefined;
  return new XspecError('invalid-item', message, { key, written: false, path, cause });
}

export function misreading(table: MappedTable, at: Segments): XspecError {
  const message = sentence(
    `change ${named(at)} in ${table.name}: a codec, converter or extension would read it back as something else`,
    'Nothing was written; let the mapping store it, or use update() on the stored attributes',
  );
  return new XspecError('invalid-update', message, at.length ? { path: [...at] } : {});
}

/** Takes the first of these items that reads as it should. `gentle` is the one that changes the least. */
export async function firstReadable(
  gentle: MapNode,
  others: readonly (() => MapNode)[],
  judge: Judge,
): Promise<Edit> {
  if (!(await judge(gentle))) return { item: gentle };
  for (const make of others) {
    const item = make();
    if (!(await judge(item))) return { item: await restored(item, gentle, [], judge) };
  }
  const confirm = async (left: MapNode): Promise<void> => {
    const error = await judge(left);
    if (error) throw error;
  };
  return { item: gentle, confirm };
}

/** An upgrade respells every value. This puts back those that it need not touch, such as keys and finer digits. */
async function restored(upgraded: MapNode, gentle: MapNode, at: Segments, judge: Judge): Promise<MapNode> {
  let item = upgraded;
  for (const [name, old] of (valueAt(gentle, at) as MapNode).entries) {
    const path = [...at, name];
    const now = valueAt(item, path);
    if (equal(now, old)) continue;
    const tried = updateItem([setAction(fromSegments(path), old)], item);
    if (!(await judge(tried))) item = tried;
    else if (now?.type === 'M' && old.type === 'M') item = await restored(item, gentle, path, judge);
  }
  return item;
}
