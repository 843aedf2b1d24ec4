// The first parameter of `query`. Its type depends on the argument `Given`, so that an error or a hover stays short.

import type { ConditionOn } from '../../../operands/types/expressions.js';
import type { Inferring, Matching } from '../../../operands/types/generic.js';
import type { FieldOfAny } from '../../../operands/types/unions.js';
import type { Mistake } from '../../../operands/types/values.js';
import type { Values } from './fields.js';
import type { AnyLayout, KeyOfIndex, PARTITION_INPUTS } from './layout.js';
import type { NoSuchIndex, QueryFault } from './mistakes.js';
import type { KeyValue } from './names.js';
import type { Bounds, QueryValues } from './query-object.js';

/**
 * A key condition on items `T`, or the object by which index `I` can be queried. In a wrapper and in `Parameters<…>`,
 * `Given` is just `object`, so they see both forms.
 */
export type KeyCondition<Given, T, Shown, L extends AnyLayout, I> = Matching<
  Given,
  Inferring<Given>,
  KeyConditionFor<Given, T, Shown, L, I> | IfIndexIsGeneric<T, Shown, L, I>
>;

/** The type that the argument `Given` of `query` has to have. */
export type KeyConditionFor<Given, T, Shown, L extends AnyLayout, I> = (Given extends unknown
  ? {
      type: object extends Given
        ? ObjectsFor<T, Shown, L, I> | ConditionOn<T>
        : Given extends { readonly '~xspec': unknown }
          ? ConditionOn<T>
          : ObjectOnIndex<Given, T, Shown, L, I>;
    }
  : never)['type'];

type ObjectsFor<T, Shown, L extends AnyLayout, I> = QueryValues<
  T,
  Shown,
  L['derived'],
  L['keys'],
  Extract<I, string>
>;

/** The objects of a query, where its index is a type parameter. For a known index it is `never`. */
export type IfIndexIsGeneric<T, Shown, L extends AnyLayout, I, All = I> = (I extends All
  ? never
  : { type: ObjectsFor<T, Shown, L, All> })['type'];

/**
 * After a misspelt index any object will do, so that the error is about the index. Most queries give just the inputs of
 * the partition key, which the compiler can check without working out the forms of the sort key.
 */
type ObjectOnIndex<
  Given,
  T,
  Shown,
  L extends AnyLayout,
  I,
  Inputs extends string = KeyOfIndex<L['keys'], I>[PARTITION_INPUTS],
> = NoSuchIndex extends I
  ? object
  : [Given, keyof Given] extends [Values<T, Inputs>, Inputs]
    ? Given
    : CheckedObject<Given, ObjectsFor<T, Shown, L, I>, QueryFault<keyof Given, L['derived'], L['keys'], I>>;

/** `Given` itself where it is right, since that is far shorter in a hover than all the `Forms` that it may have. */
export type CheckedObject<Given, Forms, Fault = never> = [Given, Given] extends [
  Forms,
  WithoutExcess<Given, Forms>,
]
  ? Given
  : [Fault] extends [never]
    ? Forms
    : [Given] extends [Forms]
      ? Forms
      : Mistake<Fault>;

/** Stands in for the compiler's check of excess properties, in the object and in its ranges. */
type WithoutExcess<Given, Forms> = {
  readonly [Name in keyof Given]: Given[Name] extends KeyValue | boolean | Date | undefined
    ? FieldOfAny<Forms, Name>
    : keyof Given[Name] extends keyof Bounds<unknown>
      ? FieldOfAny<Forms, Name>
      : never;
};
