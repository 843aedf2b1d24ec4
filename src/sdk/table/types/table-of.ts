// The short type of a table, for parameters. It cannot know the stored form, so it takes any condition or action.

import type { Actions, Condition, NestedActions } from '../../../operands/types/expressions.js';
import type { InCall } from '../../../operands/types/generic.js';
import type { PatchFor } from '../../../operands/types/patches.js';
import type { Empty } from '../../../operands/types/paths.js';
import type { Mistake } from '../../../operands/types/values.js';
import type { Source } from '../../batches/sources.js';
import type { Outcome } from '../../extensions/extension.js';
import type { Results } from '../../queries/paging/results.js';
import type { ReadableRecord, StreamRecord } from '../../reads/stream.js';
import type { TransactionGet, TransactionWrite } from '../../transactions/actions.js';
import type { StreamChange } from './calls.js';
import type {
  Abortable,
  Bulk,
  Conditional,
  Expecting,
  ModifyOptions,
  Parenting,
  Patching,
  QueryOptions,
  ReadOptions,
  ScanOptions,
} from './options.js';

type GetOptions = Omit<ReadOptions<unknown, never>, 'projection'>;

type Listing<Options> = Omit<Options, 'projection' | 'index' | 'whole'> & {
  /** Reads this index instead of the table. */
  readonly index?: string | Mistake<'declare it with index()'> | undefined;
  /** Pass it for an index that holds only some attributes, whose results are otherwise parts of an `Item`. */
  readonly whole?: true | undefined;
};

/**
 * Any table that gives `Item` and takes `Key`, whatever its converters, indexes and extensions.
 * @example const pay = (orders: TableOf<Order, { id: string }>, id: string) => orders.patch({ id }, { status: 'paid' })
 */
export interface TableOf<Item, Key> extends Calls<NoInfer<Item>, NoInfer<Key>, Item> {
  /** The item, or `undefined`. It is a property, since the compiler checks the key of a method only loosely. */
  readonly get: (key: Key, options?: GetOptions) => Promise<NoInfer<Item> | undefined>;
  /** Creates an item that must be new. */
  create(item: NoInfer<Item>, options?: Abortable): Promise<Item>;
}

/**
 * `Item` and `Key` are not inferred from these, which take and give parts of an item too. `Patched` is the item without
 * `NoInfer`, which would hide the members of a union.
 */
interface Calls<Item, Key, Patched> {
  /** Any number of items, in the order in which you passed the keys. */
  batchGet(keys: Source<Key>, options?: GetOptions & Bulk): Promise<(Item | undefined)[]>;
  /** The items that match a key condition, or the values of a key. Only the table can tell whether those fit. */
  query(keyCondition: object, options?: Listing<QueryOptions>): Results<Item>;
  /** Every item, in no order. */
  scan(options?: Listing<ScanOptions>): Results<Item>;
  /** Creates or replaces an item. */
  put(item: Item, options?: Conditional<unknown> & Abortable): Promise<Item>;
  /** Changes an item, or creates it. */
  update<Length extends Empty = never>(
    key: Key,
    actions: Actions | NestedActions<unknown, Length>,
    options?: Expecting<unknown> & Parenting & Abortable,
  ): Promise<Item>;
  /** Applies a JSON Merge Patch. */
  patch<Keep extends boolean = false, Call extends string = 'direct'>(
    key: Key,
    patch: NoInfer<PatchFor<Patched, Keep, Call>>,
    options?: Patching<unknown, Keep> & Abortable,
  ): Promise<Item>;
  /** Reads the item, lets `change` alter it, and writes the difference. */
  modify(key: Key, change: (item: Item) => Outcome<Item>, options?: ModifyOptions<unknown>): Promise<Item>;
  /** Deletes an item. Resolves to the old item, or `undefined` if there was none. */
  delete(key: Key, options?: Expecting<unknown> & Abortable): Promise<Item | undefined>;
  /** Any number of puts, then deletes. */
  batchWrite(
    batch: { readonly put?: Source<Item> | undefined; readonly delete?: Source<Key> | undefined },
    options?: Abortable & Bulk,
  ): Promise<void>;
  /** Reads a record of the table's stream. */
  fromStream<Call extends string = 'direct'>(
    record: StreamRecord | InCall<Call, ReadableRecord>,
  ): Promise<StreamChange<unknown, Item>>;
  /** Makes actions for `transactWrite` and `transactGet`. */
  readonly tx: {
    put(item: Item, options?: Conditional<unknown>): TransactionWrite;
    create(item: Item): TransactionWrite;
    update<Length extends Empty = never>(
      key: Key,
      actions: Actions | NestedActions<unknown, Length>,
      options?: Expecting<unknown>,
    ): TransactionWrite;
    patch<Keep extends boolean = false, Call extends string = 'direct'>(
      key: Key,
      patch: NoInfer<PatchFor<Patched, Keep, Call>>,
      options?: Patching<unknown, Keep>,
    ): TransactionWrite;
    delete(key: Key, options?: Expecting<unknown>): TransactionWrite;
    check(key: Key, condition: Condition<never>): TransactionWrite;
    get(key: Key): TransactionGet<Item>;
  };
}
