import type { Path } from '../../model/path.js';
import type { Numeric } from '../../model/values/decimal.js';
import type { Action, Condition } from '../../operands/types/expressions.js';
import type { Item } from '../support/item.js';

/** One write on its way to the table, whatever its route. */
export interface Write {
  /**
   * `patch`, `modify` and `save` are an `update`, and `create` is a `put`. A `check` is a transaction's condition
   * on an item that it does not change.
   */
  readonly operation: 'put' | 'update' | 'delete' | 'check';
  /** The table's name. */
  readonly table: string;
  /** The table's partition key, and its sort key if it has one. */
  readonly keyNames: readonly string[];
  /** The encoded item of a put, and the key of anything else. */
  readonly item: Item;
  /** The actions of an update. */
  readonly actions: readonly Action<never>[];
  /** When this fails, the error is `condition-failed`. */
  readonly condition: Condition<never> | undefined;
  /** When only this fails, the error is `version-conflict`. */
  readonly lock: Condition<never> | undefined;
  /** The caller's option. It is an error if no extension makes a `lock` of it. */
  readonly expectedVersion: Numeric | undefined;
  /** Of a `save` or a `modify`: the item as it was read. */
  readonly original: Item | undefined;
  /** Whether it is part of a `batchWrite`, which can carry no condition and no lock. */
  readonly batch: boolean;
  /** The token of its transaction, given or made. DynamoDB wants every write under one token to come out the same. */
  readonly token: string | undefined;
  /** Whether one of `actions` writes at, inside or over this path. */
  touches(path: Path): boolean;
}

/** Where an item that `afterRead` sees has come from. */
export interface Read {
  /** The table's name. */
  readonly table: string;
  /** Whether it is only a part: projected, from an index that holds a part, or just the updated attributes. */
  readonly partial: boolean;
  /** Whether it is the result of a write, which has by now been made. */
  readonly written: boolean;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a function that only looks, or alters its argument, needs no return statement
export type Outcome<Result> = Result | undefined | void | PromiseLike<Result | undefined | void>;

/** Hooks on every route of a table. `Managed` names the attributes that it fills in, which a put may leave out. */
export interface Extension<Managed extends string = never> {
  /** For the compiler only. */
  readonly '~managed'?: Managed;
  /**
   * Returns a changed copy of the write, or nothing. It may throw to refuse it. Hooks run in the order of `use`.
   * @example beforeWrite: (write) => ({ ...write, condition: and(write.condition, S('lockedAt').notExists()) })
   */
  beforeWrite?(write: Write): Outcome<Write>;
  /**
   * Returns a changed copy of the stored item, or nothing. Hooks run in the reverse order of `use`, before the
   * codec.
   * @example afterRead: (item) => ({ plan: 'free', ...item })
   */
  afterRead?(item: Item, read: Read): Outcome<Item>;
}
