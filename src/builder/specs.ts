import type { Mistake, Value } from '../operands/types/values.js';

interface Names {
  /** The name behind each `#n`. */
  ExpressionAttributeNames?: Record<string, string>;
}

interface Placeholders extends Names {
  /** The plain JavaScript value behind each `:n`. For the low-level client, pass the spec through `marshallSpec`. */
  ExpressionAttributeValues?: Record<string, Value>;
}

/** The expression fields of an UpdateItem request, or of a transaction's Update. */
export interface UpdateItemExpressionSpec extends Placeholders {
  UpdateExpression: string;
  ConditionExpression?: string;
}

/** The expression fields of a PutItem request, or of a transaction's Put. */
export interface PutItemExpressionSpec extends Placeholders {
  ConditionExpression?: string;
}

/** The expression fields of a DeleteItem request, or of a transaction's Delete. */
export interface DeleteItemExpressionSpec extends Placeholders {
  ConditionExpression?: string;
}

/** The expression fields of a transaction's ConditionCheck. */
export interface ConditionCheckExpressionSpec extends Placeholders {
  ConditionExpression: string;
}

/** The expression fields of a GetItem request, of a table in BatchGetItem, or of a transaction's Get. */
export interface GetItemExpressionSpec extends Names {
  ProjectionExpression?: string;
}

/** The expression fields of a Scan request. */
export interface ScanExpressionSpec extends Placeholders {
  FilterExpression?: string;
  ProjectionExpression?: string;
}

/** The expression fields of a Query request. */
export interface QueryExpressionSpec extends ScanExpressionSpec {
  KeyConditionExpression?: string;
}

/** The expression fields of a SearchVectors request. */
export interface SearchVectorsExpressionSpec extends Placeholders {
  SearchConditionExpression?: string;
  ProjectionExpression?: string;
}

/** Every field that a spec can have. */
export type AnySpec = Partial<UpdateItemExpressionSpec & QueryExpressionSpec & SearchVectorsExpressionSpec>;

type Marshalled =
  | { S: string }
  | { N: string }
  | { B: Uint8Array }
  | { BOOL: boolean }
  | { NULL: boolean }
  | { SS: string[] }
  | { NS: string[] }
  | { BS: Uint8Array[] }
  | { L: unknown[] }
  | { M: object }
  | { $unknown: unknown };

type NotMarshalled<V> = unknown extends V
  ? unknown
  : [V] extends [never]
    ? unknown
    : [V] extends [Marshalled]
      ? Mistake<'these values are marshalled already'>
      : unknown;

/** Refuses an input whose values, of type `V`, are all in the low-level client's form. */
export type PlainValues<V> = NotMarshalled<V> & {
  readonly ExpressionAttributeValues?: { readonly [placeholder: string]: V } | undefined;
};
