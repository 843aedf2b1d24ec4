// The objects of changes that `setAll` and a merge patch take.

import type { InCall } from './generic.js';
import type { Empty } from './paths.js';
import type { Exclusive, Merged, SeveralObjects } from './unions.js';
import type { MapOf, MapValue, Mistake, Storable, TypeOf } from './values.js';

/**
 * What a change to a union may fit beside one member as it is. If it sets the discriminant, it fits that member and may
 * remove the fields of the others. If not, it may hold the fields of any member. `never` for any other type.
 */
type AcrossMembers<V> = [SeveralObjects<V>] extends [never]
  ? never
  : Exclusive<SeveralObjects<V>> | Merged<SeveralObjects<V>>;

/** What `setAll` takes for a map of type `V`: any of its keys, each of which may be `undefined`. */
export type Patch<V> = ExactPatch<V | AcrossMembers<V>> | PatchOfGeneric<V>;

/** paths.ts explains the `…OfGeneric` types. */
type PatchOfGeneric<V, All = V> = (V extends All ? never : { type: ExactPatch<V> })['type'];

type ExactPatch<V> = MapValue extends V
  ? MapValue
  : V extends MapOf<infer Key extends string, infer Entry>
    ? V | { readonly [K in Key]?: Entry }
    : SetFields<V>;

type SetFields<V> = { readonly [K in keyof V]?: StorableField<V[K]> | undefined };

type StorableField<V> = [Storable<V>] extends [never]
  ? [V] extends [undefined]
    ? never
    : Mistake<'DynamoDB cannot store this field as it is'>
  : Storable<V>;

/** The options of `setAll`. */
export interface SetAllOptions<Removes = boolean> {
  /** A top-level `null` removes its attribute. Otherwise it is stored. */
  readonly removeNulls?: Removes | undefined;
  /** Sets each field only where it is missing, and removes nothing. */
  readonly ifNotExists?: boolean | undefined;
}

/** What `setAll` takes under its option `removeNulls`. If that may be either, the object has to fit both. */
export type PatchIf<V, Removes> = (true extends Removes ? RemovingPatch<V> : unknown) &
  (false extends Removes ? Patch<V> : unknown);

type RemovingPatch<V> = ExactRemovingPatch<V | AcrossMembers<V>> | RemovingPatchOfGeneric<V>;
type RemovingPatchOfGeneric<V, All = V> = (V extends All ? never : { type: ExactRemovingPatch<V> })['type'];

type ExactRemovingPatch<V> = MapValue extends V
  ? MapValue
  : V extends MapOf<infer Key extends string, infer Entry>
    ? ReadonlyMap<Key, Entry | null> | { readonly [K in Key]?: Entry | null }
    : SetOrRemoveFields<V>;

type SetOrRemoveFields<V> = {
  readonly [K in keyof V]?:
    | Exclude<StorableField<V[K]>, null>
    | (Empty extends Pick<V, K> ? null : never)
    | undefined;
};

/**
 * A JSON Merge Patch for a `T`: any part of it, at any depth, with `null` to remove an optional field.
 * `MergePatch<T, 'kept'>` is one for `keepNulls`, in which `null` is a value.
 */
export type MergePatch<T, Nulls = 'removing'> = PatchOfEach<T, Nulls, string>;

type PatchOfEach<T, Nulls, Call> = unknown extends T
  ? MapValue
  : T extends MapOf<infer Key extends string, infer Entry>
    ?
        | ReadonlyMap<Key, PatchValue<Entry, Nulls, Call> | PatchNull<Entry, true, Nulls>>
        | { readonly [K in Key]?: PatchValue<Entry, Nulls, Call> | PatchNull<Entry, true, Nulls> }
    : PatchFields<T, Nulls, Call>;

/** Only a direct call takes these, since applications narrow their own `MergePatch` values to one member. */
type PatchAcrossMembers<T, Nulls, Call> = [SeveralObjects<T>] extends [never]
  ? never
  : InCall<Call, EachPatched<AcrossMembers<T>, Nulls, Call>>;
type EachPatched<T, Nulls, Call> = T extends unknown ? PatchFields<T, Nulls, Call> : never;

/** A patch of an object. It has a name, so that one of a recursive type can be written down. */
export type PatchFields<T, Nulls, Call = string> = {
  readonly [K in keyof T]?:
    | PatchValue<T[K], Nulls, Call>
    | PatchNull<T[K], Empty extends Pick<T, K> ? true : false, Nulls>
    | undefined;
};

type PatchValue<V, Nulls, Call> = unknown extends V
  ? unknown
  : [V] extends [string | number | boolean | undefined]
    ? NonNullable<V>
    : EachValue<V, Nulls, Call> | PatchAcrossMembers<V, Nulls, Call>;

type EachValue<V, Nulls, Call> = V extends null | undefined
  ? never
  : 'M' extends TypeOf<V>
    ? PatchOfEach<V, Nulls, Call>
    : V;

/**
 * The type that `null` has in a patch. Only a call's parameter gets the `Mistake`, since applications read the fields
 * of their own `MergePatch` values.
 */
type PatchNull<V, IsOptional, Nulls> = null extends V
  ? NullOfNullable<V, IsOptional, Nulls>
  : IsOptional extends true
    ? NullUnlessKept<Nulls>
    : never;

type NullUnlessKept<Nulls> = Nulls extends 'kept' ? never : null;

type NullOfNullable<V, IsOptional, Nulls> = IsOptional extends true
  ? null
  : Nulls extends 'kept'
    ? V & null
    : Nulls extends 'explained'
      ? Mistake<'null removes a field, and this one is required; to store null, pass keepNulls: true'>
      : never;

/** What a table's `patch` takes under its option `keepNulls`. */
export type PatchFor<T, Keep = boolean, Call = string> =
  | PatchOfEach<T, NullsIf<Keep>, Call>
  | PatchAcrossMembers<T, NullsIf<Keep>, Call>
  | MergePatchOfGeneric<T, NullsIf<Keep>>;
type NullsIf<Keep> = boolean extends Keep ? 'removing' : Keep extends true ? 'kept' : 'explained';
type MergePatchOfGeneric<T, Nulls, All = T> = (T extends All
  ? never
  : { type: MergePatch<T, Nulls> | Partial<All> | MergePatch<All> })['type'];
