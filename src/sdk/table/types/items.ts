// The types of the items that calls take and give.

import type { Path } from '../../../model/path.js';
import type { Accepted, PathOperand } from '../../../operands/types/expressions.js';
import type { IfGeneric, Unnamed } from '../../../operands/types/generic.js';
import type { Projected } from '../../../operands/types/projected.js';
import type { IsUntyped } from '../../../operands/types/values.js';
import type { Item } from '../../support/item.js';
import type { FilledIn } from './layout.js';

/** `T`, or any record if the table is untyped. It is an intersection, so that for a generic `T` it is assignable to `T`. */
export type OrRecord<T> = Unnamed<T & (unknown extends T ? Item : unknown)>;
export type Output<T, App> = [App] extends [never] ? OrRecord<T> : App;
export type Input<T, Managed, App> = [App] extends [never] ? ExactInput<T, Managed> | IfGeneric<T, T> : App;
type ExactInput<T, Managed> = unknown extends T ? object : WithOptional<T, Managed>;

/**
 * The item of a put. The other two cases are for generic code: where `Managed` is generic, the compiler cannot relate it
 * to `FilledIn`, and where the item is, it cannot see that `Own`, which lacks the derived attributes, is enough.
 */
export type NewItem<T, Managed, App, Own> =
  Input<T, FilledIn<Managed>, App> | IfGeneric<Managed, Input<T, Managed, App>> | Own;

/** The item without its derived attributes, where it is generic. Otherwise `never`. */
export type OwnItem<Shown, App, Derived> = [Derived] extends [never]
  ? never
  : [App] extends [never]
    ? IfGeneric<Shown, Shown>
    : never;

export type WithOptional<T, Name> = [Name] extends [never]
  ? T
  : T extends unknown
    ? Optional<Extract<Name, PropertyKey>, T>
    : never;

// Hovers and errors show these names, in place of every field of the item.
type Optional<Name extends PropertyKey, T> = AllBut<Name, T> & { [P in Name & keyof T]?: T[P] | undefined };
/** `Omit` costs the compiler less, but would lose the fields beside an index signature. */
type AllBut<Name extends PropertyKey, T> = string extends keyof T
  ? { [P in keyof T as Exclude<P, Name>]: T[P] }
  : Omit<T, Name>;

/** Paths, or path operands for a `T`. */
export type AnyProjection<T> = readonly (Path | PathOperand<Accepted<T>>)[];
/** The result of `get`: the projection of the paths `Ps`, or the whole item if there are none. */
export type Found<T, App, Ps extends readonly unknown[]> = [Ps] extends [never]
  ? Output<T, App>
  : Projected<T, Ps[number]>;

/** What was declared of an index with `holds`: its name, and the attributes that it has. */
export interface Holding<Index, Attribute> {
  readonly index: Index;
  readonly attributes: Attribute;
}

/** What a read of index `I` finds. */
export type Listed<T, App, Ps extends readonly unknown[], Holds, I, Whole> = [Holds] extends [never]
  ? Found<T, App, Ps>
  : [Ps] extends [never]
    ? [Whole] extends [true]
      ? Output<T, App>
      : Held<T, App, Extract<Holds, Holding<I, unknown>>>
    : Found<T, App, Ps>;

/** What an index with `Holds` has of an item. */
export type Held<T, App, Holds> = [Holds] extends [never] ? Output<T, App> : HeldBy<T, Holds>;
type HeldBy<T, Holds> =
  Holds extends Holding<unknown, infer Name>
    ? IsUntyped<T> extends true
      ? Item
      : T extends unknown
        ? { [P in keyof T as P & Name]: T[P] }
        : never
    : never;
