// In the types of a table, T is the stored item, K its key names, Index its index names,
// Managed the attributes that extensions fill in, and App the codec's object, or `never` without a codec.
import type { Tracker } from '../changes/track.js';
import type { Path } from '../model/path.js';
import type { Numeric } from '../model/values/decimal.js';
import type { Accepted, Actions, ConditionOn, PathOperand } from '../operands/types/expressions.js';
import type { CheckedPaths } from '../operands/types/paths.js';
import type { Projected } from '../operands/types/projected.js';
import type { Codec } from './config.js';
import type { Extension, Item } from './extension.js';

type KeyValue = string | Numeric | Uint8Array;
type Names<T, V> = unknown extends T
  ? string
  : { [Name in keyof T]-?: unknown extends T[Name] ? Name : T[Name] extends V ? Name : never }[keyof T] &
      string;
type IndexKeyName<T> = T extends unknown ? Names<T, KeyValue | undefined> : never;
type IndexKey<Name> = Name | readonly [Name, Name?, Name?, Name?];

type Key<T, K extends string> = unknown extends T ? { readonly [Name in K]: KeyValue } : Pick<T, K & keyof T>;
type Stored<T> = unknown extends T ? Item : T;
type Output<T, App> = [App] extends [never] ? Stored<T> : App;
type Input<T, Managed, App> = [App] extends [never]
  ? unknown extends T
    ? object
    : Optional<T, Managed>
  : App;
type Optional<T, Name> = [Name] extends [never]
  ? T
  : T extends unknown
    ? { [P in keyof T as Exclude<P, Name>]: T[P] } & { [P in Name & keyof T]?: T[P] | undefined }
    : never;

type AnyProjection<T> = readonly (Path | PathOperand<Accepted<T>>)[];
type Found<T, App, Ps extends readonly unknown[]> = [Ps] extends [never]
  ? Output<T, App>
  : Projected<T, Ps[number]>;

/** Entries for a batch: an array, or any iterable or async iterable, which is read as the batch goes. */
export type Source<Entry> = Iterable<Entry> | AsyncIterable<Entry>;

/** What `update` resolves to: the whole item or only the updated attributes, after or before. */
export type ReturnValues = 'ALL_NEW' | 'ALL_OLD' | 'UPDATED_NEW' | 'UPDATED_OLD' | 'NONE';

interface Returned<T, App> {
  ALL_NEW: Output<T, App>;
  ALL_OLD: Output<T, App> | undefined;
  UPDATED_NEW: Partial<Stored<T>> | undefined;
  UPDATED_OLD: Partial<Stored<T>> | undefined;
  NONE: undefined;
}

export interface Abortable {
  /** Stops the call. */
  readonly signal?: AbortSignal | undefined;
}

interface Conditional<T> {
  /** The write is made only if this holds. Otherwise the error is `condition-failed`. */
  readonly condition?: ConditionOn<T> | undefined;
}

interface Versioned<T> extends Conditional<T> {
  /** The write is made only if the stored version is this one. Otherwise the error is `version-conflict`. */
  readonly expectedVersion?: Numeric | undefined;
}

interface Projecting<T, Ps extends readonly unknown[]> {
  /** The paths to read. The result has their type, and is not decoded. */
  readonly projection?: CheckedPaths<T, Ps> | undefined;
}

interface ReadOptions<T, Ps extends readonly unknown[]> extends Projecting<T, Ps>, Abortable {
  /** Sees every write that has finished, at twice the cost. Not on a global index. */
  readonly consistentRead?: boolean | undefined;
}

interface PageOptions<T, Index, Ps extends readonly unknown[]> extends ReadOptions<T, Ps> {
  /** Reads this index instead of the table. */
  readonly index?: Index | undefined;
  /** Keeps only the items for which this holds. The others are read and paid for all the same. */
  readonly filter?: ConditionOn<T> | undefined;
  /** The most results to give, counted after the filter. */
  readonly limit?: number | undefined;
  /** The most items for one request to read, counted before the filter: DynamoDB's `Limit`. */
  readonly pageSize?: number | undefined;
  /** The most requests to send. */
  readonly maxPages?: number | undefined;
  /** Resumes where an earlier page ended. It may come from outside: a bad one is `invalid-cursor`. */
  readonly cursor?: string | undefined;
}

/** The options of `query`. */
export interface QueryOptions<T = unknown, Index = string, Ps extends readonly unknown[] = never>
  extends PageOptions<T, Index, Ps> {
  /** From the highest sort key down. */
  readonly descending?: boolean | undefined;
}

/** The options of `scan`. */
export interface ScanOptions<T = unknown, Index = string, Ps extends readonly unknown[] = never>
  extends PageOptions<T, Index, Ps> {
  /** Splits the scan into this many parts, and reads up to eight of them at once. */
  readonly segments?: number | undefined;
}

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
}

/** What `save` resolves to. */
export interface Saved<Result> {
  /** The item as it now stands. If nothing was sent, the item as it was read. */
  readonly item: Result;
  /** Whether the update wrote at, inside or over this path. Without one, whether anything was sent. */
  wasUpdated(path?: Path | PathOperand<never>): boolean;
}

/** One action for `transactWrite`. */
export interface TransactionWrite {
  readonly '~xspec': { readonly transactWrite: true };
}

/** One read for `transactGet`. */
export interface TransactionGet<Result> {
  readonly '~xspec': { readonly transactGet: Result };
}

/** A table's `tx`: actions that do nothing until a transaction takes them. */
export interface TransactionActions<T, K extends string, Managed, App> {
  /** Creates or replaces an item. */
  put(item: Input<T, Managed, App>, options?: Conditional<T>): TransactionWrite;
  /** Changes an item, or creates it. */
  update(key: Key<T, K>, actions: Actions<T>, options?: Versioned<T>): TransactionWrite;
  /** Deletes an item, if it is there. */
  delete(key: Key<T, K>, options?: Versioned<T>): TransactionWrite;
  /** Cancels the transaction unless the condition holds on this item. */
  check(key: Key<T, K>, condition: ConditionOn<T>): TransactionWrite;
  /** Reads an item, for `transactGet`. */
  get<const Ps extends AnyProjection<T> = never>(
    key: Key<T, K>,
    options?: Projecting<T, Ps>,
  ): TransactionGet<Found<T, App, NoInfer<Ps>>>;
}

/** What `table` returns: a table that has yet to be told its key. */
export interface UnkeyedTable<T> {
  /** Names the partition key, and the sort key if there is one. */
  key<Partition extends Names<T, KeyValue>, Sort extends Names<T, KeyValue> = never>(
    partition: Partition,
    sort?: Sort,
  ): Table<T, NoInfer<Partition | Sort>>;
}

/** Runs specs on one table. It is immutable: `index`, `use` and `codec` return a new one. */
export interface Table<T, K extends string, Index extends string = never, Managed = never, App = never> {
  /** Declares a local or global index. Its partition and sort key are each a name, or an array of up to four. */
  index<Name extends string>(
    name: Name,
    partition: IndexKey<IndexKeyName<T>>,
    sort?: IndexKey<IndexKeyName<T>>,
  ): Table<T, K, Index | Name, Managed, App>;
  /** Adds extensions, which then apply to every route, batches and transactions included. */
  use<const Added extends readonly Extension<string>[]>(
    ...extensions: Added
  ): Table<T, K, Index, Managed | ManagedBy<Added[number]>, App>;
  /** Maps the application's objects to stored items. Keys, paths and projections still speak of the stored item. */
  codec<Decoded>(
    codec: unknown extends T
      ? { encode(object: Decoded): object; decode(item: Item): Decoded }
      : Codec<Decoded, T, Optional<T, Managed>>,
  ): Table<T, K, Index, Managed, Decoded>;

  /** The item, or `undefined` if there is none. */
  get<const Ps extends AnyProjection<T> = never>(
    key: Key<T, K>,
    options?: ReadOptions<T, Ps>,
  ): Promise<Found<T, App, NoInfer<Ps>> | undefined>;
  /** Creates or replaces an item. Resolves to the item as stored. */
  put(item: Input<T, Managed, App>, options?: Conditional<T> & Abortable): Promise<Output<T, App>>;
  /** Changes an item, or creates it unless a condition forbids that. Resolves to the new item, by default. */
  update<R extends ReturnValues = 'ALL_NEW'>(
    key: Key<T, K>,
    actions: Actions<T>,
    options?: Versioned<T> & Abortable & { readonly returnValues?: R | undefined },
  ): Promise<Returned<T, App>[NoInfer<R>]>;
  /** Deletes an item. Resolves to the old item, or `undefined` if there was none. */
  delete(key: Key<T, K>, options?: Versioned<T> & Abortable): Promise<Output<T, App> | undefined>;
  /** Sends a tracker's changes as one update, or nothing if there are none. The tracker keeps them: track the result to go on. */
  save(
    changes: Pick<Tracker<unknown>, 'isModified'> & {
      readonly original: Partial<Key<T, K>> & object;
      readonly actions: Actions<T>;
    },
    options?: Conditional<T> & Abortable,
  ): Promise<Saved<Output<T, App>>>;

  /** The items that match a key condition, in sort key order. */
  query<const Ps extends AnyProjection<T> = never>(
    keyCondition: ConditionOn<T>,
    options?: QueryOptions<T, Index, Ps>,
  ): Results<Found<T, App, NoInfer<Ps>>>;
  /** Every item, in no order. */
  scan<const Ps extends AnyProjection<T> = never>(
    options?: ScanOptions<T, Index, Ps>,
  ): Results<Found<T, App, NoInfer<Ps>>>;

  /** Any number of items, in the order of their keys, with `undefined` for a miss. */
  batchGet<const Ps extends AnyProjection<T> = never>(
    keys: Source<Key<T, K>>,
    options?: ReadOptions<T, Ps>,
  ): Promise<(Found<T, App, NoInfer<Ps>> | undefined)[]>;
  /**
   * Any number of puts, then deletes. Of writes to one item, the last wins. It is not atomic:
   * if it stops early, `batch-incomplete` tells what was not written.
   */
  batchWrite(
    batch: {
      readonly put?: Source<Input<T, Managed, App>> | undefined;
      readonly delete?: Source<Key<T, K>> | undefined;
    },
    options?: Abortable,
  ): Promise<void>;

  /** Makes actions for `transactWrite` and `transactGet`. */
  readonly tx: TransactionActions<T, K, Managed, App>;
}

type ManagedBy<E> = E extends { readonly '~managed'?: infer Name }
  ? string extends Name
    ? never
    : Name & string
  : never;
