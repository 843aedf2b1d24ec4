// The types of the keys that calls take.

import type { InCall, Unnamed } from '../../../operands/types/generic.js';
import type { Converted, Either, Exactly, Maybe, Values } from './fields.js';
import type { AnyLayout, DerivedFact, FieldsFor, OptionalInputs } from './layout.js';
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
  : DerivedKey<T, K, L['derived']> | DerivedKeyOfGeneric<T, K, L['derived']>;

/** A key in any form that a call takes. */
export type AnyKey<T, Shown, K extends string, L extends AnyLayout, Call> = Unnamed<
  KeyArgument<T, K, L> | InCall<Call, OtherKeys<T, Shown, K, L>>
>;

type DerivedKey<T, K extends string, Facts extends DerivedFact> = Unnamed<
  KeyBy<KeyFields<T, K, FieldsFor<Facts, K>>, { [Name in K]: FieldsFor<Facts, Name> }>
>;

type DerivedKeyOfGeneric<T, K extends string, Facts extends DerivedFact, All = T> = (T extends All
  ? never
  : { type: DerivedKey<T, K, Facts> | ExactKey<All, K> })['type'];

/** The values of a key's inputs, and of those key attributes that are not plain strings. */
type KeyFields<T, K extends string, Inputs extends string> = unknown extends T
  ? { [Name in K | Inputs]: Name extends K ? KeyValue : unknown }
  : Writable<Values<T, Inputs | NotText<T, K>>>;

type NotText<T, K> = K extends keyof T ? ([T[K], string] extends [string, T[K]] ? never : K) : never;
type Writable<T> = Unnamed<{ -readonly [Name in keyof T]: T[Name] }>;

/**
 * Hovers and errors show this name, as in `KeyBy<{ id: string }, { pk: 'id'; sk: never }>`. The compiler says what is
 * missing from the last form that fits best, so the inputs come after the mixed forms.
 */
export type KeyBy<Fields, Inputs> =
  | MixedKey<Fields, Inputs>
  | ([Inputs[keyof Inputs]] extends [never] ? Record<string, never> : Some<Fields, Inputs[keyof Inputs]>)
  | Some<Fields, keyof Inputs>;

/** One key attribute as it is stored, and the other by its inputs. */
type MixedKey<Fields, Inputs, Name = keyof Inputs> = Name extends unknown
  ? Some<Fields, Name | Inputs[Exclude<keyof Inputs, Name>]>
  : never;

type Some<Fields, Name> = Fields extends unknown
  ? { readonly [N in Name & string]: N extends keyof Fields ? Fields[N] : string }
  : never;

/** The keys that `KeyArgument` lacks: those in the application's form, and those with optional inputs. */
export type OtherKeys<T, Shown, K extends string, L extends AnyLayout> = [
  Converted<T, Shown, FieldsFor<L['derived'], K>> | OptionalInputs<L['derived'], K>,
] extends [never]
  ? never
  : Exactly<Either<T, Shown>, FieldsFor<L['derived'], K>> &
      Maybe<Either<T, Shown>, OptionalInputs<L['derived'], K>>;
