import type { Condition } from 'dynamodb-xspec';
import type { MergePatch, Table } from 'dynamodb-xspec/sdk';

interface Key {
  pk: string;
  sk: string;
}

export interface Listing<Stored> {
  readonly filter?: Condition<Stored> | undefined;
  readonly limit: number;
  /** The `next` or the `previous` of an earlier page. */
  readonly after?: string | undefined;
  readonly before?: string | undefined;
}

export interface Listed<T> {
  readonly items: T[];
  readonly next: string | undefined;
  readonly previous: string | undefined;
}

/** What all kinds of item share. `T` is the application's type, and `Stored` the one that the table derives from it. */
export class Repository<Stored extends Key, T extends Key> {
  readonly #items: Table<Stored, 'pk' | 'sk', never, 'version', never, T>;

  constructor(items: Table<Stored, 'pk' | 'sk', never, 'version', never, T>) {
    this.#items = items;
  }

  get(key: Key): Promise<T | undefined> {
    return this.#items.get(key);
  }

  patch(key: Key, changes: MergePatch<T>): Promise<T> {
    return this.#items.patch(key, changes);
  }

  /** A page of one partition. The previous page is a read in the other direction, from the first item of this one. */
  async list(
    pk: string,
    prefix: string,
    { filter, limit, after, before }: Listing<Stored>,
  ): Promise<Listed<T>> {
    const { S } = this.#items.paths;
    const descending = Boolean(before);
    const results = this.#items.query(S('pk').eq(pk).and(S('sk').beginsWith(prefix)), {
      filter,
      limit,
      descending,
      cursor: before || after,
    });
    const page = await results.page();
    const [nearest] = page.items;
    const back = (before || after) && nearest ? results.cursorAt(nearest) : undefined;
    return descending
      ? { items: page.items.reverse(), previous: page.cursor, next: back }
      : { items: page.items, previous: back, next: page.cursor };
  }
}
