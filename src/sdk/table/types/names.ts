// The names of an item's attributes that fit a purpose, such as being a key.

import type { Numeric } from '../../../model/values/decimal.js';
import type { Unnamed } from '../../../operands/types/generic.js';

export type KeyValue = string | Numeric | Uint8Array;

/** The names of the fields that every item has, with a value of type `V`. */
export type Names<T, V> = Unnamed<ExactNames<T, V> | NamesOfGeneric<T, V>>;
type NamesOfGeneric<T, V, All = T> = (T extends All ? never : { type: ExactNames<T, V> })['type'] & string;
type ExactNames<T, V> = unknown extends T
  ? string
  : unknown extends V
    ? keyof T & string
    : { [Name in keyof T]-?: T[Name] extends V ? Name : unknown extends T[Name] ? Name : never }[keyof T] &
        string;

/** As `Names`, but a field of any one member of a union will do. */
export type AnyNames<T, V> = (T extends unknown ? { type: ExactNames<T, V> } : never)['type'] & string;

export type KeyNames<Name> = Name | readonly [Name, Name?, Name?, Name?];

/** Without `strictNullChecks`, a key that is `undefined` has the type `any`. */
export type NamesIn<Key> = 0 extends 1 & Key
  ? never
  : (Key extends readonly (infer Name)[] ? Name : Key) & string;
