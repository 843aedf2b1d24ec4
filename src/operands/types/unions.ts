// The members of a union, such as `{ state: 'stored'; shelf: number } | { state: 'out'; courier: string }`.

import type { MapOf, TypeOf } from './values.js';

/** The members of `T` that are objects with fields, if there are several. Otherwise `never`. */
export type SeveralObjects<T> = IfUnion<Objects<T>>;

type Objects<T> = T extends MapOf<never, unknown> ? never : 'M' extends TypeOf<T> ? T : never;

/** `T` if it is a union, and otherwise `never`. */
export type IfUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? never : All) : never;

/** The names of the fields that any member has: `state`, `shelf` and `courier`. */
export type AnyField<T> = T extends unknown ? keyof T : never;

/** The names of the fields that tell the members apart by a literal: `state`. */
export type Discriminant<T, All = T> = T extends unknown
  ? { [K in keyof All]-?: All[K] extends T[K & keyof T] ? never : IfLiteral<T[K & keyof T], K> }[keyof All]
  : never;

type IfLiteral<V, Then> = V extends object | undefined
  ? never
  : string extends V
    ? never
    : number extends V
      ? never
      : Then;

/** The other fields of all members in one object, optional where a member lacks them: `shelf?` and `courier?`. */
export type Merged<T, Shared extends keyof T = Exclude<keyof T, Discriminant<T>>> = Pick<T, Shared> & {
  [K in Exclude<AnyField<T>, keyof T>]?: FieldOfAny<T, K>;
} & { [K in Discriminant<T>]: never };

/** The type of field `K` in those members that have it. */
export type FieldOfAny<T, K> = T extends unknown ? T[K & keyof T] : never;

/** Each member, with the fields of the others as ones that it can only lack: `{ state: 'out'; shelf?: never }`. */
export type Exclusive<T, All = T> = T extends unknown
  ? T & { [K in Exclude<AnyField<All>, keyof T>]?: never }
  : never;
