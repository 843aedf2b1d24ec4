// Reads a query or a scan in rounds of requests, each sized to what the caller still wants.

import type { WireItem } from '../../support/wire/to-wire.js';
import { encodeCursor, endSegment } from './cursor.js';
import { type FetchedPage, fetchPage, type PageRequest } from './fetch.js';
import type { ReadPlan } from './plan.js';

const UNLIMITED = Number.POSITIVE_INFINITY;
const MAX_LIMIT = 2 ** 31 - 1;
/** A further segment is read in parallel only for at least this many items. */
const ITEMS_PER_SEGMENT = 100;
/**
 * After a round with few matches, the next reads `GROWTH` times as much. Otherwise it reads `MARGIN` times the
 * estimate.
 */
const GROWTH = 6;
const MARGIN = 1.25;

export interface PageResult {
  readonly page: FetchedPage;
  /** How many results it gives, within the limit. */
  readonly count: number;
  readonly items: unknown[];
  readonly cursor: string | undefined;
}

/**
 * Makes up to `most` results of a page. `used` counts the items that this took, including invalid ones that were left
 * out.
 */
export type TakeResults = (
  page: FetchedPage,
  most: number,
) => Promise<{ items: unknown[]; count: number; used: number }>;

interface Round {
  readonly wanted: number;
  readonly scanned: number;
  readonly found: number;
}

/** How many items to read for the results that are still needed. */
function itemsToRead(needed: number, last: Round | undefined): number {
  if (!last || last.found >= last.scanned) return needed;
  const byRate = last.found ? Math.ceil((needed * MARGIN * last.scanned) / last.found) : needed;
  // If the last round found half of what it wanted, its rate of matches is trusted. If not, the next reads many times
  // as much. Either way, few rounds are needed.
  return last.found * 2 >= last.wanted ? byRate : Math.max(byRate, last.scanned * GROWTH);
}

/** DynamoDB's `Limit` for a request whose share of the round is `items`. */
function limitFor(
  { options, filtering, pace }: ReadPlan,
  items: number,
  isLastRound: boolean,
): number | undefined {
  if (options.pageSize !== undefined) return options.pageSize;
  // Where `maxPages` allows no further round, this one reads all that it can.
  const readsAll = isLastRound && (filtering.filter || filtering.ownFilter || filtering.keyTest);
  const most = Math.min(readsAll ? UNLIMITED : Math.max(1, Math.floor(items)), pace?.items ?? UNLIMITED);
  return most > MAX_LIMIT ? undefined : most;
}

/** A round is over before anything is yielded, so no request runs while the caller has control. */
export async function* readPages(plan: ReadPlan, take: TakeResults): AsyncGenerator<PageResult> {
  const { scope, start: position, options } = plan;
  const { active } = position;
  const fromCursor = new Set<WireItem | undefined>([...active.values()].filter(Boolean));
  let wanted = plan.limit ?? UNLIMITED;
  let requestsLeft = options.maxPages ?? UNLIMITED;
  let last: Round | undefined;

  for (let round = 0; wanted > 0 && requestsLeft > 0; round++) {
    const items = itemsToRead(plan.looksAhead ? wanted + 1 : wanted, last);
    // A small read starts with one segment, and widens only where segments turn out to hold little.
    const useful = Math.max(
      Math.ceil(items / (options.pageSize ?? ITEMS_PER_SEGMENT)),
      Math.min(2 ** round, items),
    );
    const width = Math.min(plan.concurrency, requestsLeft, useful);
    while (active.size < width && position.next < endSegment(scope)) active.set(position.next++, undefined);
    const segments = [...active].slice(0, width);
    if (!segments.length) return;
    requestsLeft -= segments.length;

    const most = limitFor(plan, items / segments.length, requestsLeft === 0);
    const concurrency = Math.floor(plan.concurrency / segments.length);
    const requests = segments.map(
      ([segment, after]): PageRequest => ({
        segment,
        after,
        most,
        concurrency,
        resumes: fromCursor.has(after),
      }),
    );
    const running = requests.map((request) => ({
      segment: request.segment,
      reply: fetchPage(plan, request),
    }));
    await Promise.allSettled(running.map(({ reply }) => reply));
    last = { wanted, scanned: 0, found: 0 };
    for (const { segment, reply } of running) {
      const page = await reply;
      const { items: results, count, used } = await take(page, wanted);
      // If the limit was reached before this page, only its cost is reported, and its segment does not advance.
      if (wanted > 0) advance(active, segment, page, used, count === wanted);
      wanted -= count;
      last = { ...last, scanned: last.scanned + page.scanned, found: last.found + page.count };
      yield { page, count, items: results, cursor: encodeCursor(scope, position) };
    }
  }
}

function advance(
  active: Map<number, WireItem | undefined>,
  segment: number,
  page: FetchedPage,
  count: number,
  isFull: boolean,
): void {
  if (count === page.count && !page.lastKey) active.delete(segment);
  // DynamoDB's last key may belong to an item that the filter hides. So a full page ends at its last result instead.
  else active.set(segment, (isFull && page.keys[count - 1]) || page.lastKey);
}
