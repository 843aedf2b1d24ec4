// The values of some attributes of an item, in the stored or the application's form.

import type { IfUnion } from '../../../operands/types/unions.js';
import type { IsUntyped } from '../../../operands/types/values.js';

export type FieldOf<T, Name> =
  IsUntyped<T> extends true ? unknown : T extends unknown ? NonNullable<T[Name & keyof T]> : never;

/** The application's form of an attribute, where that is of another type than the stored form. */
export type Converted<T, Shown, Name> = [Shown] extends [T]
  ? never
  : Exclude<FieldOf<Shown, Name>, FieldOf<T, Name>>;

/** `T` with each attribute in either form. */
export type Either<T, Shown, All = T> = [Shown] extends [T]
  ? T
  : { [N in keyof T]: T[N] | Converted<All, Shown, N> };

/** The values of these attributes, in those members of `T` that have them all. */
export type Values<T, Name extends string> =
  IsUntyped<T> extends true
    ? { readonly [N in Name]: unknown }
    : [IfUnion<T>] extends [never]
      ? ValuesOfEach<T, Name>
      : AsOneObject<ValuesOfEach<T, Name>, Name>;

type ValuesOfEach<T, Name extends string> = T extends unknown
  ? [Name] extends [keyof T]
    ? { readonly [N in Name]: NonNullable<T[N & keyof T]> }
    : never
  : never;

/**
 * `{ state: 'a' | 'b' }` for `{ state: 'a' } | { state: 'b' }`, where the two mean the same. Beside other forms of a
 * key, the compiler would not see that the first fits the second.
 */
type AsOneObject<Each, Name extends string> = [Each] extends [never]
  ? never
  : { readonly [N in Name]: Each[N & keyof Each] } extends infer One extends Each
    ? One
    : Each;

/** Without a name, `{}` would take any object. */
export type Exactly<T, Name extends string> = [Name] extends [never]
  ? Record<string, never>
  : Values<T, Name>;

/** The values of these attributes, each of which may be left out. */
export type Maybe<T, Name extends string> = [Name] extends [never]
  ? unknown
  : { readonly [N in Name]?: FieldOf<T, N> | undefined };
