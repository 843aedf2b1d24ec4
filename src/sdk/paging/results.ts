import { hasCode } from '../../model/error.js';
import { fail } from '../../model/fail.js';
import { isThenable, pick } from '../../model/javascript.js';
import { refuseExtra } from '../../operands/extra.js';
import type { TableConfig } from '../definition/config.js';
import { rememberStartKey } from '../keys/memory.js';
import { placeOf } from '../keys/objects.js';
import type { Origin } from '../mapping/decode.js';
import { presenter } from '../reads/to-result.js';
import type { WireItem } from '../wire/to-wire.js';
import { encodeCursor, firstSegment } from './cursor.js';
import { type Call, planRead, type ReadPlan } from './plan.js';
import { steps, type Take } from './read-pages.js';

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
  /** The first result, or `undefined` if there is none. It reads no more than it must. */
  first(): Promise<Result | undefined>;
  /** The number of results, up to `limit`, without fetching them. */
  count(): Promise<number>;
  /** The cursor that resumes after this result. With the opposite `descending`, it gives the previous page. */
  cursorAt(item: Result): string;
}

export const OPTIONS_GO_EARLIER = 'It takes none; pass limit, cursor and the like to query() or scan()';

/** How stored items become results, and how a result tells its place again. */
export interface Presenting {
  /** `tested` has the attributes that tell the item's kind, which an index may not hold. */
  presenter(origin: Origin): (stored: WireItem, tested: WireItem) => unknown;
  /** The stored attributes `names` of a result. */
  placeOf(result: unknown, names: readonly string[], partial: boolean): WireItem;
}

const presentingOf = (config: TableConfig): Presenting => ({
  presenter: (origin) => presenter(config, origin),
  placeOf: (result, names, partial) => placeOf(config, result, names, partial),
});

function taking({ config, options, reach, scope }: ReadPlan, presenting: Presenting): Take {
  const present = presenting.presenter(reach.origin);
  const hidesKeys =
    options.projection !== undefined ||
    reach.givesWhole ||
    (config.hidesDerived && scope.index !== undefined);
  return async (page, most) => {
    const items: unknown[] = [];
    let used = 0;
    for (; used < page.items.length && items.length < most; used++) {
      try {
        const outcome = present(page.items[used] as WireItem, page.tested[used] as WireItem);
        const item = isThenable(outcome) ? await outcome : outcome;
        if (hidesKeys) rememberStartKey(item, pick(page.keys[used] as WireItem, scope.keyNames));
        items.push(item);
      } catch (error) {
        if (!options.onInvalid || !hasCode(error, 'invalid-item')) throw error;
        await options.onInvalid(error);
      }
    }
    return { items, count: items.length, used };
  };
}

const counting: Take = async (page, most) => {
  const count = Math.min(page.count, most);
  return { items: [], count, used: count };
};

/** Each use plans anew, so results can be read any number of times. */
export function results(call: Call, presenting = presentingOf(call.config)): Results<unknown> {
  async function* pages(...extra: unknown[]): AsyncGenerator<Page<unknown>> {
    refuseExtra('pages', extra, OPTIONS_GO_EARLIER);
    const planned = planRead(call, false);
    for await (const { page, items, cursor } of steps(planned, taking(planned, presenting))) {
      yield { items, cursor, scannedCount: page.scanned, consumedCapacity: page.units };
    }
  }

  async function collect(planned: ReadPlan): Promise<{ items: unknown[]; cursor: string | undefined }> {
    const items: unknown[] = [];
    let cursor: string | undefined;
    for await (const each of steps(planned, taking(planned, presenting))) {
      for (const item of each.items) items.push(item);
      cursor = each.cursor;
    }
    return { items, cursor };
  }

  return {
    pages,
    async page(...extra: unknown[]) {
      refuseExtra('page', extra, OPTIONS_GO_EARLIER);
      return collect(planRead(call, false));
    },
    async toArray(...extra: unknown[]) {
      refuseExtra('toArray', extra, OPTIONS_GO_EARLIER);
      return (await collect({ ...planRead(call, false), looksAhead: false })).items;
    },
    async first(...extra: unknown[]) {
      refuseExtra('first', extra, OPTIONS_GO_EARLIER);
      const planned = { ...planRead(call, false), limit: 1, looksAhead: false };
      for await (const { items } of steps(planned, taking(planned, presenting)))
        if (items.length) return items[0];
      return undefined;
    },
    async count(...extra: unknown[]) {
      refuseExtra('count', extra, OPTIONS_GO_EARLIER);
      let total = 0;
      for await (const { count } of steps(planRead(call, true), counting)) total += count;
      return total;
    },
    cursorAt(item, ...extra: unknown[]) {
      refuseExtra('cursorAt', extra, 'Pass one result');
      return cursorAt(planRead(call, false), presenting, item);
    },
    async *[Symbol.asyncIterator]() {
      for await (const { items } of pages()) yield* items;
    },
  };
}

function cursorAt({ scope, reach }: ReadPlan, presenting: Presenting, item: unknown): string {
  if (scope.segments > 1 && scope.segment === undefined) {
    fail(
      'unused-part',
      'make a cursor at one item of a scan in segments, which has no single order',
      "Use a page's cursor",
    );
  }
  const key = presenting.placeOf(item, scope.keyNames, reach.origin.partial);
  const segment = firstSegment(scope);
  return encodeCursor(scope, { next: segment + 1, active: new Map([[segment, key]]) }) as string;
}
