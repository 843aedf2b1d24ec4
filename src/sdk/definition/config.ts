import type { ValueNode } from '../../model/nodes.js';
import type { ReadNumber } from '../../model/values/item.js';
import type { Extensions } from '../extensions/summary.js';
import type { Context } from '../extensions/traits.js';
import type { Mapping } from '../mapping/mapping.js';
import type { Item } from '../support/item.js';
import type { WireItem } from '../support/wire/to-wire.js';
import type { Rule } from './rule.js';

/** A `DynamoDBClient`, or a document client. Only low-level commands are sent, which both pass on as they are. */
export interface Client {
  readonly config: object;
  send(command: never, options?: never): unknown;
}

/** The name of a request in DynamoDB's API. */
export type Operation =
  | 'GetItem'
  | 'PutItem'
  | 'UpdateItem'
  | 'DeleteItem'
  | 'Query'
  | 'Scan'
  | 'BatchGetItem'
  | 'BatchWriteItem'
  | 'TransactGetItems'
  | 'TransactWriteItems';

/** What `onRequest` is told of a request. It holds no stored value. */
export interface RequestEvent {
  /** As DynamoDB's API names it, such as `UpdateItem`. */
  readonly operation: Operation;
  readonly table: string;
  readonly index: string | undefined;
  /** How many items it returned or wrote. */
  readonly items: number;
  /** As DynamoDB reported them, which it does not for a request that failed. */
  readonly capacityUnits: number;
  /** How often it was sent, retries included. */
  readonly attempts: number;
  /** From the first attempt to the last reply. */
  readonly milliseconds: number;
  /** Of a request that failed: an error with the name of the SDK's, and nothing else of it. */
  readonly error: Error | undefined;
}

/** The options of `table`. */
export interface TableOptions {
  /**
   * How to read a fraction that a `number` cannot hold: as a `NumberValue`, the default, or as the nearest
   * `number`.
   */
  readonly numbers?: 'exact' | 'rounded' | undefined;
  /** With `true`, `update` and `save` create no item, unless a call passes `mustExist: false`. */
  readonly mustExist?: boolean | undefined;
  /**
   * With `false`, it never asks for the item of a failed condition, which some IAM policies forbid. Errors then have
   * no `item` or `failed`.
   */
  readonly explain?: boolean | undefined;
  /** Is called after every request, failed ones too. If it throws, the call is not affected. */
  readonly onRequest?: ((event: RequestEvent) => unknown) | undefined;
}

/** The key attributes of a table or an index. */
export interface KeySchema {
  readonly partition: readonly string[];
  readonly sort: readonly string[];
  /** The partition's, and then the sort key's. */
  readonly names: readonly string[];
  /** The index's name, or `undefined` for the table's own key. */
  readonly index: string | undefined;
  /** What an index projects beside the keys, where that was declared. */
  readonly holds?: readonly string[] | undefined;
}

/** One call of `only`: the values that an attribute has in the table's items. */
export interface Kind {
  readonly attribute: string;
  readonly values: readonly ValueNode[];
}

/** One `{name}` or `{name:width}` of a template. */
export interface Part {
  readonly name: string;
  /** The digits to which a whole number is padded. */
  readonly width: number | undefined;
  /** The template's text between this part and the next, or the end. */
  readonly after: string;
}

/** A template of `compose`. */
export interface Template {
  /** The attribute whose value it gives. */
  readonly attribute: string;
  /** The text before the first part. */
  readonly start: string;
  readonly parts: readonly Part[];
  readonly lowerCase: boolean;
}

/** An attribute that the table computes from others. */
export interface Derivation {
  readonly name: string;
  readonly inputs: readonly string[];
  /** The inputs without which the attribute is absent. */
  readonly required: readonly string[];
  /** The function of `derive`, or the template of `compose`. */
  readonly formula: ((inputs: Item) => unknown) | Template;
}

/** The TTL attribute, and the clock that it is compared with. */
export interface Expiry {
  readonly attribute: string;
  readonly now: () => unknown;
}

/** What the caller has declared about a table, through `table` and the calls that follow it. */
export interface Description {
  readonly client: Client;
  readonly name: string;
  readonly readNumber: ReadNumber;
  readonly mustExist: boolean;
  readonly explains: boolean;
  readonly onRequest: TableOptions['onRequest'];
  readonly key: KeySchema;
  readonly indexes: ReadonlyMap<string, KeySchema>;
  readonly extensions: Extensions;
  readonly mapping: Mapping;
  readonly kinds: readonly Kind[];
  readonly expiry: Expiry | undefined;
  readonly derived: readonly Derivation[];
  readonly hidesDerived: boolean;
  /** By attribute: a value in the application's form, or a function that gives one. */
  readonly defaults: ReadonlyMap<string, unknown>;
}

/** Under this key, a table has a function that returns its config. Raise the number when the config changes shape. */
export const CONFIG: unique symbol = /* @__PURE__ */ Symbol.for('xspec.table.3');

/** A table's description, and what is worked out from it once. */
export interface TableConfig extends Description {
  /** What the library's own extensions need to know of this table. */
  readonly context: Context;
  readonly rules: readonly Rule[];
  /** A collection is read as one table, and these are the tables that it is made of. */
  readonly members?: readonly TableConfig[];
  /**
   * An item may be stored under `2026-01-01T10:00:00Z`, where a put of its result would compute `…00.000Z`. This is
   * false for such a result. It is absent on a table where that cannot happen.
   */
  readonly keyCanBeRecomputed: ((result: Item, stored: WireItem) => boolean) | undefined;
}
