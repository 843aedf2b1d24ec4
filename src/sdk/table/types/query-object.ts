// The types of the object that `query` takes.

import type { Numeric } from '../../../model/values/decimal.js';
import type { Mistake } from '../../../operands/types/values.js';
import type { Item } from '../../support/item.js';
import type { Converted, Either, FieldOf, Maybe, Values } from './fields.js';
import type { OrRecord } from './items.js';
import type {
  DerivedFact,
  FactOf,
  INDEX,
  KeyFact,
  KeyOfIndex,
  OPTIONAL_INPUTS,
  OptionalInputs,
  PARTITION,
  PARTITION_INPUTS,
  SORT,
  SORT_INPUTS,
  TEMPLATE,
} from './layout.js';
import type { NameOfPart } from './templates.js';

/** A range in a query's object: `gt` or `ge`, `lt` or `le`, or one of each. A bound that is `undefined` is left out. */
export interface Bounds<V> {
  /** Above this value. */
  readonly gt?: V | undefined;
  /** From this value on. */
  readonly ge?: V | undefined;
  /** Below this value. */
  readonly lt?: V | undefined;
  /** Up to and including this value. */
  readonly le?: V | undefined;
  readonly beginsWith?: never;
}

/** A range in a query's object: the values whose stored form has this start. */
export interface Prefix<V> extends Omit<Bounds<never>, 'beginsWith'> {
  readonly beginsWith: V | undefined;
}

/** One value in a query's object. Unlike the bare value, it cannot turn into a range if it comes from a client. */
export interface Equal<V> extends Bounds<never> {
  /** The value to look for. A range, an array, `null` and `undefined` are errors. */
  readonly eq: V;
}

/** A bound need not be a value that the attribute can have. */
type RangeOf<V, App> = unknown extends V
  ? Bounds<unknown> | Prefix<string | Uint8Array>
  : V extends string
    ? Bounds<string | App> | Prefix<string>
    : V extends Uint8Array
      ? Bounds<Uint8Array | App> | Prefix<Uint8Array>
      : Bounds<Numeric | App>;

/** What a sort attribute takes beside a stored value. */
export type Searched<T, Shown, Name> =
  | Converted<T, Shown, Name>
  | Equal<FieldOf<T, Name> | Converted<T, Shown, Name>>
  | RangeOf<FieldOf<T, Name>, Converted<T, Shown, Name>>;

/**
 * The object by which index `I` can be queried, or the table if `I` is `never`. If the keys are not known, any object
 * will do.
 */
export type QueryValues<
  T,
  Shown,
  Facts extends DerivedFact,
  Keys extends KeyFact,
  I,
> = string extends Keys[INDEX]
  ? (Partial<OrRecord<T>> & { readonly '~xspec'?: never }) | Readonly<Item> | Mistake<unknown>
  : QueryValuesOf<T, Shown, Facts, KeyOfIndex<Keys, I>>;

type QueryValuesOf<T, Shown, Facts extends DerivedFact, Fact extends KeyFact, All = T> = Fact extends unknown
  ?
      | QueryMustHave<Fact[PARTITION_INPUTS], ObjectOf<T, Shown, Facts, Fact>>
      | (T extends All ? never : { type: ObjectOf<T, T, Facts, Fact> })['type']
  : never;

type ObjectOf<T, Shown, Facts extends DerivedFact, Fact extends KeyFact> = [
  Fact[SORT] | Fact[PARTITION_INPUTS],
] extends [never]
  ? Record<string, never> | Values<T, Fact[PARTITION]>
  : (Values<T, Fact[PARTITION]> | Values<Either<T, Shown>, Fact[PARTITION_INPUTS]>) &
      Sorted<T, Shown, Facts, Fact[SORT], Exclude<Fact[SORT_INPUTS], Fact[SORT] | Fact[PARTITION_INPUTS]>> &
      (Facts[OPTIONAL_INPUTS] extends undefined
        ? unknown
        : Maybe<Either<T, Shown>, OptionalInputs<Facts, Fact[PARTITION] | Fact[SORT]>>);

/** The sort key itself, or its `Inputs`: those of a function all together, and those of a template from the left. */
type Sorted<T, Shown, Facts extends DerivedFact, Sort extends string, Inputs extends string> =
  | { readonly [N in Sort | Inputs]?: N extends Sort ? T[N & keyof T] | Searched<T, Shown, N> : never }
  | ([Inputs] extends [never] ? never : ByInputs<T, Shown, FactOf<Facts, Sort>[TEMPLATE], Inputs>);

type ByInputs<T, Shown, Template, Inputs extends string> = Template extends string
  ? FirstParts<T, Shown, Template, Inputs>
  : Values<Either<T, Shown>, Inputs>;

/** `Left` are the inputs that have no value yet. */
export type FirstParts<
  T,
  Shown,
  Text,
  Left extends string,
> = Text extends `${string}{${infer Part}}${infer Rest}`
  ? FromPart<T, Shown, Part, NameOfPart<Part>, Rest, Left>
  : never;

type FromPart<T, Shown, Part, Name extends string, Rest, Left extends string> = Name extends Left
  ?
      | { readonly [N in Left]?: N extends Name ? NextPart<T, Shown, N, Part> : never }
      | ([Left] extends [Name]
          ? never
          : KnownPart<T, Shown, Name> & FirstParts<T, Shown, Rest, Exclude<Left, Name>>)
  : FirstParts<T, Shown, Rest, Left>;

type KnownPart<T, Shown, Name extends string, V = FieldOf<T, Name> | Converted<T, Shown, Name>> = {
  readonly [_ in Name]: V | Equal<V>;
};

/** A number sorts only if it is padded. The value itself is allowed here too, so that it may be `undefined`. */
type NextPart<T, Shown, Name, Part, V = FieldOf<T, Name>, App = Converted<T, Shown, Name>> =
  | V
  | App
  | Equal<V | App>
  | undefined
  | (Part extends Name
      ? RangeOf<unknown extends V ? unknown : Extract<V, string>, App>
      : Bounds<Numeric | App>);

/**
 * The name of this alias and its first argument explain a compile error. The `Mistake` keeps it a union, which has a
 * name. It is left out while `Values` is generic, since the compiler would then check an object's fields against it alone.
 */
type QueryMustHave<Names, Values> = Values | ([Values] extends [never] ? never : Mistake<Names>);
