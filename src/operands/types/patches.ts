// The objects of changes that `setAll` and a merge patch take.

import type { Empty } from './paths.js';
import type { MapOf, MapValue, Mistake, Storable, TypeOf } from './values.js';

/** What `setAll` takes for a map of type `V`: any of its keys, each of which may be `undefined`. */
export type Patch<V> = ExactPatch<V> | PatchOfGeneric<V>;

/** paths.ts explains the `…OfGeneric` types. */
type PatchOfGeneric<V, All = V> = (V extends All ? never : { type: ExactPatch<V> })['type'];

type ExactPatch<V> = MapValue extends V
  ? MapValue
  : V extends MapOf<infer Key extends string, infer Entry>
    ? V | { readonly [K in Key]?: Entry }
    : { readonly [K in keyof V]?: StorableField<V[K]> | undefined };

type StorableField<V> = [Storable<V>] extends [never]
  ? Mistake<'DynamoDB cannot store this field as it is'>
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

type RemovingPatch<V> = ExactRemovingPatch<V> | RemovingPatchOfGeneric<V>;
type RemovingPatchOfGeneric<V, All = V> = (V extends All ? never : { type: ExactRemovingPatch<V> })['type'];

type ExactRemovingPatch<V> = MapValue extends V
  ? MapValue
  : V extends MapOf<infer Key extends string, infer Entry>
    ? ReadonlyMap<Key, Entry | null> | { readonly [K in Key]?: Entry | null }
    : {
        readonly [K in keyof V]?:
          | Exclude<StorableField<V[K]>, null>
          | (Empty extends Pick<V, K> ? null : never)
          | undefined;
      };

/**
 * A JSON Merge Patch for a `T`: any part of it, at any depth, with `null` to remove an optional field.
 * `MergePatch<T, 'kept'>` is one for `keepNulls`, in which `null` is a value.
 */
export type MergePatch<T, Nulls = 'removing'> = unknown extends T
  ? MapValue
  : T extends MapOf<infer Key extends string, infer Entry>
    ?
        | ReadonlyMap<Key, PatchValue<Entry, Nulls> | PatchNull<Entry, true, Nulls>>
        | { readonly [K in Key]?: PatchValue<Entry, Nulls> | PatchNull<Entry, true, Nulls> }
    : PatchFields<T, Nulls>;

/** A patch of an object. It has a name, so that one of a recursive type can be written down. */
export type PatchFields<T, Nulls> = {
  readonly [K in keyof T]?:
    | PatchValue<T[K], Nulls>
    | PatchNull<T[K], Empty extends Pick<T, K> ? true : false, Nulls>
    | undefined;
};

type PatchValue<V, Nulls> = unknown extends V
  ? unknown
  : V extends null | undefined
    ? never
    : 'M' extends TypeOf<V>
      ? MergePatch<V, Nulls>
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
export type PatchFor<T, Keep = boolean> =
  MergePatch<T, NullsIf<Keep>> | MergePatchOfGeneric<T, NullsIf<Keep>>;
type NullsIf<Keep> = boolean extends Keep ? 'removing' : Keep extends true ? 'kept' : 'explained';
type MergePatchOfGeneric<T, Nulls, All = T> = (T extends All
  ? never
  : { type: MergePatch<T, Nulls> | Partial<All> | MergePatch<All> })['type'];
