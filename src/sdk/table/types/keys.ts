// The types of the keys that calls take.

import type { InCall, Unnamed } from '../../../operands/types/generic.js';
import type { Converted, Either, Exactly, Maybe, Values } from './fields.js';
import type { AnyLayout, DerivedFact, FieldsFor, NAME, OptionalInputs } from './layout.js';
import type { KeyValue } from './names.js';

/** A key as it is stored. */
export type Key<T, K extends string> = ExactKey<T, K> | KeyOfGeneric<T, K>;
type KeyOfGeneric<T, K extends string, All = T> = (T extends All ? never : { type: ExactKey<T, K> })['type'];
export type ExactKey<T, K extends string> = unknown extends T
  ? { readonly [Name in K]: KeyValue }
  : Pick<T, K & keyof T>;

/** A key as it is stored, or by the inputs of its derived attributes. */
export type KeyArgument<T, K extends string, L extends AnyLayout> = [L['derived']] extends [never]
  ? Key<T, K>
  : KeyMustHave<
      FieldsFor<L['derived'], K>,
      // The compiler says what is missing from the last form that fits best, so the inputs come after the mixed forms.
      | MixedKey<T, K, L['derived']>
      | Exactly<T, FieldsFor<L['derived'], K>>
      | InputsOfGeneric<T, FieldsFor<L['derived'], K>>,
      ExactKey<T, K>
    >;

/** A key in any form that a call takes. */
export type AnyKey<T, Shown, K extends string, L extends AnyLayout, Call> = Unnamed<
  KeyArgument<T, K, L> | InCall<Call, OtherKeys<T, Shown, K, L>>
>;

/** The name of this alias and its first argument explain a compile error. */
type KeyMustHave<_Names, ByInputs, AsStored> = ByInputs | AsStored;

type MixedKey<
  T,
  K extends string,
  Facts extends DerivedFact,
  Name extends string = K,
> = Name extends Facts[NAME] ? Values<T, Name | FieldsFor<Facts, Exclude<K, Name>>> : never;

type InputsOfGeneric<T, Name extends string, All = T> = (T extends All
  ? never
  : { type: Values<T, Name> })['type'];

/** The keys that `KeyArgument` lacks: those in the application's form, and those with optional inputs. */
export type OtherKeys<T, Shown, K extends string, L extends AnyLayout> = [
  Converted<T, Shown, FieldsFor<L['derived'], K>> | OptionalInputs<L['derived'], K>,
] extends [never]
  ? never
  : Exactly<Either<T, Shown>, FieldsFor<L['derived'], K>> &
      Maybe<Either<T, Shown>, OptionalInputs<L['derived'], K>>;
