// The types of `convert`.

import type { Unnamed } from '../../../operands/types/generic.js';
import type { At } from '../../../operands/types/paths.js';
import type { Mistake, TypeOf } from '../../../operands/types/values.js';

/** Converters by path. */
export type Converters = {
  readonly [path: string]: { encode(value: never): unknown; decode(stored: never): unknown };
};

/** For each path of `C`, the converter that fits it in `T`. */
export type CheckedConverters<T, C> = {
  readonly [P in keyof C]: (T extends unknown ? { type: ConverterAt<T, P> } : never)['type'];
};

type ConverterAt<T, P, V = NonNullable<At<T, P>>> =
  unknown extends At<T, P>
    ? unknown
    : [V] extends [never]
      ? Mistake<`${P & string} is not a path of this item`>
      : { readonly encode: (value: V) => unknown; readonly decode: (stored: never) => V };

/** The stored type at each path of these converters. A hover shows it, and it is shorter than the converters. */
export type StoredTypes<C> = Unnamed<{ -readonly [P in keyof C]: StoredBy<C[P]> }>;
type StoredBy<Each> = Each extends { encode(value: never): infer Result } ? Result : Each;

/** `T` as it is stored, where `C` has the `StoredTypes` of its converters. */
export type Encoded<T, C, Prefix extends string = ''> = unknown extends T
  ? T
  : T extends unknown
    ? 'M' extends TypeOf<T>
      ? Prefix extends ''
        ? Stored<T, C>
        : { [K in keyof T]: EncodedField<T[K], C, `${Prefix}${K & string}`> }
      : T
    : never;

/** Hovers show this name, in place of every field of the item. */
type Stored<T, C> = { [K in keyof T]: EncodedField<T[K], C, `${K & string}`> };

/** The field at path `P` as it is stored. */
export type EncodedField<V, C, P extends string> = P extends keyof C
  ? StoredBy<C[P]> | Extract<V, null | undefined>
  : [Extract<keyof C, `${P}.${string}`>] extends [never]
    ? V
    : Encoded<V, C, `${P}.`>;
