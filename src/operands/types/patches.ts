// The objects of changes that `setAll` and a merge patch take.

import type { Empty } from './paths.js';
import type { MapOf, MapValue, Mistake, Storable } from './values.js';

/** What `setAll` takes for a map of type `V`: any of its keys, each of which may be `undefined`. */
export type Patch<V> = ExactPatch<V> | PatchOfGeneric<V>;

/** paths.ts says how this works. */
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
