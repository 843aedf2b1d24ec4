// The types of `defaults`.

import type { IsUntyped, Mistake } from '../../../operands/types/values.js';

/** What `defaults` takes: for any attribute, a value or a function that gives one. */
export type DefaultValues<T> = (T extends unknown
  ? { type: IsUntyped<T> extends true ? object : { readonly [Name in keyof T]?: T[Name] | (() => T[Name]) } }
  : never)['type'];

/** Refuses the names in `Given` that are not attributes of `T`. */
export type OnlyAttributes<T, Given> = (T extends unknown
  ? {
      type: IsUntyped<T> extends true
        ? unknown
        : {
            readonly [Name in Exclude<
              keyof Given,
              keyof T
            >]: Mistake<`${Name & string} is not an attribute of this item`>;
          };
    }
  : never)['type'];
