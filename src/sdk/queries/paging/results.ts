import { fail } from '../../../model/fail.js';
import { isXspecError } from '../../../model/is-error.js';
import { isThenable, pick } from '../../../model/javascript.js';
import { refuseExtra } from '../../../operands/extra.js';
import type { TableConfig } from '../../definition/config.js';
import { startKeyFor } from '../../keys/objects.js';
import { rememberStartKey } from '../../keys/provenance.js';
import type { DecodeOptions } from '../../mapping/decode.js';
import { resultMaker } from '../../reads/to-result.js';
import type { WireItem } from '../../support/wire/to-wire.js';
import { encodeCursor, firstSegment } from './cursor.js';
import { type Call, planRead, type ReadPlan } from './plan.js';
import { readPages, type TakeResults } from './read-pages.js';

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
  /**
   * Request by request. A page may be empty and yet not the last.
   * @example for await (const { items, cursor } of users.scan().pages()) await save(items, cursor)
   */
  pages(): AsyncIterableIterator<Page<Result>>;
  /**
   * Up to `limit` results, from as many requests as it takes, and a cursor that resumes right after the last.
   * @example const { items, cursor } = await users.query({ org }, { limit: 20, cursor: given }).page()
   */
  page(): Promise<{ items: Result[]; cursor: string | undefined }>;
  /**
   * All results, up to `limit`.
   * @example const all = await users.query({ org }).toArray()
   */
  toArray(): Promise<Result[]>;
  /**
   * The first result, or `undefined` if there is none. It reads no more than it must.
   * @example const latest = await orders.query({ user }, { descending: true }).first()
   */
  first(): Promise<Result | undefined>;
  /**
   * The number of results, up to `limit`, without fetching them.
   * @example const size = await users.query({ org }).count()
   */
  count(): Promise<number>;
  /**
   * The cursor that resumes after this result. With the opposite `descending`, it gives the previous page.
   * @example users.query({ org }, { descending: true, cursor: results.cursorAt(items[0]) })
   */
  cursorAt(item: Result): string;
}

export const PASS_OPTIONS_TO_QUERY = 'It takes none; pass limit, cursor and the like to query() or scan()';

/** Turns stored items into results, and a result back into a start key. */
export interface ResultSource {
  /** `tested` has the attributes that tell the item's kind, which an index may not hold. */
  resultMaker(decoding: DecodeOptions): (stored: WireItem, tested: WireItem) => unknown;
  /** The stored attributes `names` of a result. */
  startKeyFor(result: unknown, names: readonly string[], partial: boolean): WireItem;
}

const resultSourceOf = (config: TableConfig): ResultSource => ({
  resultMaker: (decoding) => resultMaker(config, decoding),
  startKeyFor: (result, names, partial) => startKeyFor(config, result, names, partial),
});

function resultTaker({ config, options, filtering, scope }: ReadPlan, source: ResultSource): TakeResults {
  const toResult = source.resultMaker(filtering.decoding);
  const hidesKeys =
    options.projection !== undefined ||
    filtering.givesWhole ||
    (config.hidesDerived && scope.index !== undefined);
  return async (page, most) => {
    const items: unknown[] = [];
    let used = 0;
    for (; used < page.items.length && items.length < most; used++) {
      try {
        const outcome = toResult(page.items[used] as WireItem, page.tested[used] as WireItem);
        const item = isThenable(outcome) ? await outcome : outcome;
        if (hidesKeys) rememberStartKey(item, pick(page.keys[used] as WireItem, scope.keyNames));
        items.push(item);
      } catch (error) {
        if (!options.onInvalid || !isXspecError(error, 'invalid-item')) throw error;
        await options.onInvalid(error);
      }
    }
    return { items, count: items.length, used };
  };
}

const countTaker: TakeResults = async (page, most) => {
  const count = Math.min(page.count, most);
  return { items: [], count, used: count };
};

/** Results would otherwise show as `{}`. This must not throw, since loggers call it. */
const toJSON = (): string => 'Results that were not read: await toArray() or page() first';

/** Each use plans anew, so results can be read any number of times. */
export function results(call: Call, source = resultSourceOf(call.config)): Results<unknown> {
  async function* pages(...extra: unknown[]): AsyncGenerator<Page<unknown>> {
    refuseExtra('pages', extra, PASS_OPTIONS_TO_QUERY);
    const planned = planRead(call, false);
    for await (const { page, items, cursor } of readPages(planned, resultTaker(planned, source))) {
      yield { items, cursor, scannedCount: page.scanned, consumedCapacity: page.units };
    }
  }

  async function collect(planned: ReadPlan): Promise<{ items: unknown[]; cursor: string | undefined }> {
    const items: unknown[] = [];
    let cursor: string | undefined;
    for await (const each of readPages(planned, resultTaker(planned, source))) {
      for (const item of each.items) items.push(item);
      cursor = each.cursor;
    }
    return { items, cursor };
  }

  const lazy: Results<unknown> = {
    pages,
    async page(...extra: unknown[]) {
      refuseExtra('page', extra, PASS_OPTIONS_TO_QUERY);
      return collect(planRead(call, false));
    },
    async toArray(...extra: unknown[]) {
      refuseExtra('toArray', extra, PASS_OPTIONS_TO_QUERY);
      return (await collect({ ...planRead(call, false), looksAhead: false })).items;
    },
    async first(...extra: unknown[]) {
      refuseExtra('first', extra, PASS_OPTIONS_TO_QUERY);
      const planned = { ...planRead(call, false), limit: 1, looksAhead: false };
      for await (const { items } of readPages(planned, resultTaker(planned, source)))
        if (items.length) return items[0];
      return undefined;
    },
    async count(...extra: unknown[]) {
      refuseExtra('count', extra, PASS_OPTIONS_TO_QUERY);
      let total = 0;
      for await (const { count } of readPages(planRead(call, true), countTaker)) total += count;
      return total;
    },
    cursorAt(item, ...extra: unknown[]) {
      refuseExtra('cursorAt', extra, 'Pass one result');
      return cursorAt(planRead(call, false), source, item);
    },
    async *[Symbol.asyncIterator]() {
      for await (const { items } of pages()) yield* items;
    },
  };
  return Object.assign(lazy, { toJSON });
}

function cursorAt({ scope, filtering }: ReadPlan, source: ResultSource, item: unknown): string {
  if (scope.segments > 1 && scope.segment === undefined) {
    fail(
      'unused-part',
      'make a cursor at one item of a scan in segments, which has no single order',
      "Use a page's cursor",
    );
  }
  const key = source.startKeyFor(item, scope.keyNames, filtering.decoding.partial);
  const segment = firstSegment(scope);
  return encodeCursor(scope, { next: segment + 1, active: new Map([[segment, key]]) }) as string;
}
