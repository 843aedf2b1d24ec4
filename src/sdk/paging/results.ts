import { fail } from '../../model/fail.js';
import { isObject } from '../../model/javascript.js';
import { attributesOf } from '../../model/values/item.js';
import { refuseExtra } from '../../operands/extra.js';
import { pick } from '../definition/keys.js';
import { encode, presentAll } from '../mapping/decode.js';
import { itemToWire, type WireItem } from '../wire/to-wire.js';
import { encodeCursor, firstSegment } from './cursor.js';
import { type Call, type Plan, plan } from './plan.js';
import { steps } from './read-pages.js';

/** The results of one request. */
export interface Page<Result> {
  readonly items: Result[];
  /** Resumes after this page. `undefined` at the end. */
  readonly cursor: string | undefined;
  /** How many items were read, before the filter. */
  readonly scannedCount: number;
  /** In capacity units. */
  readonly consumedCapacity: number;
}

/** The results of a query or scan. Nothing is sent until they are read, and leaving a loop stops the requests. */
export interface Results<Result> extends AsyncIterable<Result> {
  /** Request by request. A page may be empty and yet not the last. */
  pages(): AsyncIterableIterator<Page<Result>>;
  /** Up to `limit` results, from as many requests as it takes, and a cursor that resumes right after the last. */
  page(): Promise<{ items: Result[]; cursor: string | undefined }>;
  /** All results, up to `limit`. */
  toArray(): Promise<Result[]>;
  /** The number of results, up to `limit`, without fetching them. */
  count(): Promise<number>;
  /** The cursor that resumes after this result. With the opposite `descending`, it gives the previous page. */
  cursorAt(item: Result): string;
}

const OPTIONS_GO_EARLIER = 'It takes none; pass limit, cursor and the like to query() or scan()';

/** The start keys of results that may not show theirs. */
const startKeys = new WeakMap<object, WireItem>();

function showsItsKey({ config, options }: Plan): boolean {
  const isRewritten =
    config.codec || config.conversions.length > 0 || config.extensions.some(({ afterRead }) => afterRead);
  return !isRewritten && options.projection === undefined && !options.whole;
}

/** Each use plans anew, so results can be read any number of times. */
export function results(call: Call): Results<unknown> {
  async function* pages(...extra: unknown[]): AsyncGenerator<Page<unknown>> {
    refuseExtra('pages', extra, OPTIONS_GO_EARLIER);
    const planned = plan(call, false);
    const { config, reach, scope } = planned;
    const remembersAll = !showsItsKey(planned);
    for await (const { page, count, cursor } of steps(planned)) {
      const items = await presentAll(config, page.items.slice(0, count), reach.origin);
      if (remembersAll || config.numbers === 'rounded') {
        remember(items, page.keys, scope.keyNames, remembersAll);
      }
      yield { items, cursor, scannedCount: page.scanned, consumedCapacity: page.units };
    }
  }

  async function page(...extra: unknown[]): Promise<{ items: unknown[]; cursor: string | undefined }> {
    refuseExtra('page', extra, OPTIONS_GO_EARLIER);
    const items: unknown[] = [];
    let cursor: string | undefined;
    for await (const each of pages()) {
      for (const item of each.items) items.push(item);
      cursor = each.cursor;
    }
    return { items, cursor };
  }

  return {
    pages,
    page,
    async toArray(...extra: unknown[]) {
      refuseExtra('toArray', extra, OPTIONS_GO_EARLIER);
      return (await page()).items;
    },
    async count(...extra: unknown[]) {
      refuseExtra('count', extra, OPTIONS_GO_EARLIER);
      let total = 0;
      for await (const { count } of steps(plan(call, true))) total += count;
      return total;
    },
    cursorAt(item, ...extra: unknown[]) {
      refuseExtra('cursorAt', extra, 'Pass one result');
      return cursorAt(plan(call, false), item);
    },
    async *[Symbol.asyncIterator]() {
      for await (const { items } of pages()) yield* items;
    },
  };
}

/** Without `all`, only of keys with a number, which may have been rounded. */
function remember(
  items: readonly unknown[],
  keys: readonly WireItem[],
  keyNames: readonly string[],
  all: boolean,
): void {
  for (const [i, item] of items.entries()) {
    const read = keys[i] as WireItem;
    if (isObject(item) && (all || keyNames.some((name) => read[name]?.N))) {
      startKeys.set(item, pick(read, keyNames));
    }
  }
}

function cursorAt({ config, scope, reach }: Plan, item: unknown): string {
  if (scope.segments > 1 && scope.segment === undefined) {
    fail(
      'unused-part',
      'make a cursor at one item of a scan in segments, which has no single order',
      "Use a page's cursor",
    );
  }
  const known = isObject(item) ? startKeys.get(item) : undefined;
  const stored = (): unknown => encode(reach.origin.partial ? { ...config, codec: undefined } : config, item);
  const key = known ?? itemToWire(pick(attributesOf(stored()), scope.keyNames)).item;
  const segment = firstSegment(scope);
  return encodeCursor(scope, { next: segment + 1, active: new Map([[segment, key]]) }) as string;
}
