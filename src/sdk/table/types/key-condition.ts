// The first parameter of `query`. Its type depends on the argument `Given`, so that an error or a hover stays short.

import type { ConditionOn } from '../../../operands/types/expressions.js';
import type { IfGeneric, Inferring } from '../../../operands/types/generic.js';
import type { AnyField } from '../../../operands/types/unions.js';
import type { Mistake } from '../../../operands/types/values.js';
import type { DerivedFact, KeyFact } from './layout.js';
import type { NoSuchIndex, QueryFault } from './mistakes.js';
import type { KeyValue } from './names.js';
import type { Bounds, QueryValues } from './query-object.js';

/** A key condition on items `T`, or the object by which index `I` can be queried. */
export type KeyCondition<Given, T, Shown, Facts extends DerivedFact, Keys extends KeyFact, I> = ByArgument<
  Given,
  T,
  QueryValues<T, Shown, Facts, Keys, Extract<I, string>>,
  I,
  QueryFault<keyof Given, Facts, Keys, I>
>;

/**
 * `Given` is just `object` in a wrapper and in `Parameters<…>`, which see both forms. After a misspelt index any object
 * will do, so that the error is about the index.
 */
export type ByArgument<Given, T, Values, I, Fault = never> =
  | Inferring<Given, Values & Given>
  | (Given extends unknown
      ? {
          type: object extends Given
            ? Values | ConditionOn<T>
            : Given extends { readonly '~xspec': unknown }
              ? ConditionOn<T>
              : NoSuchIndex extends I
                ? Given
                : ForObject<Given, Values, Fault>;
        }
      : never)['type']
  | IfGeneric<I, Values>;

/** `Given` itself where it is right, since that is far shorter in a hover than all that `Values` allows. */
type ForObject<Given, Values, Fault> = [Given, UnknownNames<Given, Values>] extends [Values, never]
  ? Given
  : [Fault] extends [never]
    ? Values
    : [Given] extends [Values]
      ? Values
      : Mistake<Fault>;

/** The names in `Given` and in its ranges that the compiler would call excess properties. */
type UnknownNames<Given, Values> =
  Exclude<keyof Given, AnyField<Values>> | UnknownInRange<Given[keyof Given]>;

type UnknownInRange<V> = V extends KeyValue | boolean | Date | undefined
  ? never
  : Exclude<keyof V, keyof V extends 'eq' ? 'eq' : keyof Bounds<unknown>>;
