import { encodeCursor } from './cursor.js';
import { pick } from './keys.js';
import type { Plan, WirePage } from './plan.js';
import type { Page, Results } from './types.js';
import type { WireItem } from './wire.js';

const CONCURRENT_SEGMENTS = 8;

interface Step {
  readonly page: WirePage;
  /** How many of the page's results are within the limit. */
  readonly count: number;
  readonly cursor: string | undefined;
}

/** Requests go out in rounds, and a round is over before anything is yielded: none runs while the caller has control. */
async function* steps({ scope, start: position, limit, maxPages, fetch }: Plan): AsyncGenerator<Step> {
  const { active } = position;
  let wanted = limit;
  let requests = maxPages;
  while (requests) {
    while (active.size < CONCURRENT_SEGMENTS && position.next < scope.segments)
      active.set(position.next++, undefined);
    const round = [...active].slice(0, Math.min(requests, CONCURRENT_SEGMENTS));
    if (!round.length) return;
    requests -= round.length;
    const pages = round.map(([segment, after]) => fetch(segment, after, wanted));
    await Promise.allSettled(pages);
    for (const [i, [segment]] of round.entries()) {
      const page = await (pages[i] as Promise<WirePage>);
      const found = page.Items?.length ?? page.Count ?? 0;
      const count = Math.min(found, wanted);
      const last = count < found && page.Items?.[count - 1];
      const after = last ? pick(last, scope.keyNames) : page.LastEvaluatedKey;
      if (after) active.set(segment, after);
      else active.delete(segment);
      yield { page, count, cursor: encodeCursor(scope, position) };
      wanted -= count;
      if (!wanted) return;
    }
  }
}

/** Each use plans anew, so results can be read any number of times. */
export function results(planFor: (countOnly: boolean) => Plan): Results<unknown> {
  async function* pages(): AsyncGenerator<Page<unknown>> {
    const plan = planFor(false);
    for await (const { page, count, cursor } of steps(plan)) {
      const items: unknown[] = [];
      for (const item of (page.Items ?? []).slice(0, count) as WireItem[])
        items.push(await plan.present(item));
      yield {
        items,
        cursor,
        scannedCount: page.ScannedCount ?? 0,
        consumedCapacity: page.ConsumedCapacity?.CapacityUnits ?? 0,
      };
    }
  }

  async function page(): Promise<{ items: unknown[]; cursor: string | undefined }> {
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
    toArray: async () => (await page()).items,
    async count() {
      let total = 0;
      for await (const { count } of steps(planFor(true))) total += count;
      return total;
    },
    async *[Symbol.asyncIterator]() {
      for await (const { items } of pages()) yield* items;
    },
  };
}
