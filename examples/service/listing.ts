import type { Condition } from 'dynamodb-xspec';
import type { TableOf } from 'dynamodb-xspec/sdk';

export interface Listing {
  readonly filter?: Condition<never> | undefined;
  readonly limit: number;
  /** The `next` or the `previous` of an earlier page. */
  readonly after?: string | undefined;
  readonly before?: string | undefined;
}

/** A page of any kind of item. The previous page is a read in the other direction, from the first item of this one. */
export async function list<Item, Key>(
  items: TableOf<Item, Key>,
  partition: NoInfer<Partial<Key>>,
  { filter, limit, after, before }: Listing,
) {
  const descending = Boolean(before);
  const results = items.query(partition, { filter, limit, descending, cursor: before || after });
  const page = await results.page();
  const [nearest] = page.items;
  const back = (before || after) && nearest ? results.cursorAt(nearest) : undefined;
  return descending
    ? { items: page.items.reverse(), previous: page.cursor, next: back }
    : { items: page.items, previous: back, next: page.cursor };
}
