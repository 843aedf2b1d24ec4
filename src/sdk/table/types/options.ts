// The options of a table's calls. T is the stored item.

import type { XspecError } from '../../../model/error.js';
import type { Numeric } from '../../../model/values/decimal.js';
import type { ConditionOn } from '../../../operands/types/expressions.js';
import type { CheckedPaths } from '../../../operands/types/paths.js';
import type { OnlyNone } from './returning.js';

/** The options of `derive`. */
export interface Deriving<Input> {
  /** The inputs that may be absent. The function then gets `undefined` for them. */
  readonly optional?: readonly Input[] | undefined;
}

/** The option of every call that sends a request. */
export interface Abortable {
  /** Stops the call. */
  readonly signal?: AbortSignal | undefined;
}

/** The option of a write with a condition. */
export interface Conditional<T> {
  /** The write is made only if this holds. Otherwise the error is `condition-failed`. */
  readonly condition?: ConditionOn<T> | undefined;
}

export interface Versioned<T> extends Conditional<T> {
  /**
   * The write is made only if the stored version is this one; with `null`, if the item exists and has none yet.
   * Otherwise the error is `version-conflict`. `undefined` checks nothing.
   */
  readonly expectedVersion?: Numeric | null | undefined;
}

/** The option of a write that needs its item. */
export interface Existing {
  /**
   * The write is made only if the item exists. Otherwise the error is `item-missing`. For `update` and `save`, the
   * table's option of this name is the default.
   */
  readonly mustExist?: boolean | undefined;
}

/** The guards of `update` and `delete`. */
export interface Expecting<T> extends Versioned<T>, Existing {}

/** The options of a patch. */
export interface Patching<T, Keep> extends Versioned<T> {
  /** Makes a missing item from the key and the patch. */
  readonly upsert?: boolean | undefined;
  /** Stores `null`, which otherwise removes. */
  readonly keepNulls?: Keep | undefined;
}

/** The option of `update` and `save` for missing maps. */
export interface Parenting {
  /** Makes the maps that the actions need, where they are missing, in the same atomic write. */
  readonly createParents?: boolean | undefined;
}

// Hovers show the names of the next six, each of which has all the options of one call. `R` is its `returnValues`.

export type PutOptions<T, R> = Conditional<T> &
  Abortable & {
    /** With `'ALL_OLD'`, it resolves to the item that was replaced. */
    readonly returnValues?: R;
  };

export type UpdateOptions<T, R> = Expecting<T> &
  Parenting &
  Abortable & {
    /** What it resolves to: the whole item or the updated attributes, new or old, or nothing. */
    readonly returnValues?: R | undefined;
  };

export type PatchOptions<T, Keep, R> = Patching<T, Keep> &
  Abortable & {
    /** With `'NONE'`, it asks for no item, and resolves to `undefined`. */
    readonly returnValues?: R;
  } & OnlyNone<NoInfer<R>>;

export type ModifyOptions<T> = Conditional<T> &
  Abortable & {
    /** How often it may start over before it throws `version-conflict`. The default is 20. */
    readonly attempts?: number | undefined;
  };

export type DeleteOptions<T, R> = Expecting<T> &
  Abortable & {
    /** With `'NONE'`, it asks for no item. With `'ALL_OLD'`, it is not sent again after a lost reply. */
    readonly returnValues?: R;
  };

export type SaveOptions<T> = Conditional<T> & Existing & Parenting & Abortable;

export interface Paced {
  /** Holds the consumed capacity to this many units a second. */
  readonly unitsPerSecond?: number | undefined;
}

/** The options of a call that sends many requests. */
export interface Bulk extends Paced {
  /** The most requests at once. The default is 8. */
  readonly concurrency?: number | undefined;
}

/** The option of a read of some paths. */
export interface Projecting<T, Ps extends readonly unknown[]> {
  /** The paths to read. The result has their type, and does not go through a codec. */
  readonly projection?: CheckedPaths<T, Ps> | undefined;
}

/** The options of a read. */
export interface ReadOptions<T, Ps extends readonly unknown[]> extends Projecting<T, Ps>, Abortable {
  /** Sees every write that has finished, at twice the cost. Not on a global index. */
  readonly consistentRead?: boolean | undefined;
}

interface PageOptions<T, Index, Ps extends readonly unknown[], Whole> extends ReadOptions<T, Ps>, Paced {
  /** Reads this index instead of the table. */
  readonly index?: Index | undefined;
  /** Gives the table's whole items, in the order of an index that holds only some attributes. Each costs a read. */
  readonly whole?: Whole | undefined;
  /** Keeps only the items for which this holds. The others are read and paid for all the same. */
  readonly filter?: ConditionOn<T> | undefined;
  /** The most results to give, counted after the filter. */
  readonly limit?: number | undefined;
  /** The most items for one request to read, counted before the filter: DynamoDB's `Limit`. */
  readonly pageSize?: number | undefined;
  /** Is told of each item that would throw `invalid-item`, which is then left out. `count()` reads no items. */
  readonly onInvalid?: ((error: XspecError<'invalid-item'>) => unknown) | undefined;
  /** The most pages to request. */
  readonly maxPages?: number | undefined;
  /**
   * Resumes where an earlier page ended. It may come from outside: `null` and `''` mean none, and a bad one is
   * `invalid-cursor`.
   */
  readonly cursor?: string | null | undefined;
}

/** The options of `query`. */
export interface QueryOptions<
  T = unknown,
  Index = string,
  Ps extends readonly unknown[] = never,
  Whole = boolean,
> extends PageOptions<T, Index, Ps, Whole> {
  /** A condition on the sort key, beside the values of the partition key. */
  readonly range?: ConditionOn<T> | undefined;
  /** From the highest sort key down. */
  readonly descending?: boolean | undefined;
}

/** The options of `scan`. */
export interface ScanOptions<
  T = unknown,
  Index = string,
  Ps extends readonly unknown[] = never,
  Whole = boolean,
> extends PageOptions<T, Index, Ps, Whole>,
    Bulk {
  /** Splits the scan into this many parts, of which it reads up to `concurrency` at once. */
  readonly segments?: number | undefined;
  /** Reads just this one of the `segments`, from 0, so that workers can share a scan. Each has its own cursor. */
  readonly segment?: number | undefined;
}
