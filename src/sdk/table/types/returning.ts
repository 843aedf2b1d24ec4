// What a write resolves to, by its option `returnValues`.

import type { IfGeneric } from '../../../operands/types/generic.js';
import type { Mistake } from '../../../operands/types/values.js';
import type { OrRecord, Output } from './items.js';

/** What `update` resolves to, by its `returnValues`. */
export interface Returned<T, App> {
  ALL_NEW: Output<T, App>;
  ALL_OLD: Output<T, App> | undefined;
  UPDATED_NEW: Partial<OrRecord<T>> | undefined;
  UPDATED_OLD: Partial<OrRecord<T>> | undefined;
  NONE: undefined;
}

/**
 * `ReturnType<…>` of a method replaces the type of `returnValues` by its constraint. With this member in the
 * constraint, it gives the result of a call without that option.
 */
export type Unspecified = Mistake<"pass 'ALL_OLD', or leave it out">;
export type Absent<R> = Unspecified extends R ? never : 'ALL_OLD' extends R ? undefined : never;

/** `Usual` does for `patch` and `delete` what `Unspecified` does for `put`. */
export type Usual = Mistake<"pass 'NONE', or leave it out">;
/**
 * In a wrapper `R` is generic, and the compiler goes by its constraint. That has `string` in place of `'NONE'`, so the
 * wrapper sees the usual result. The last part lets a fake that gives the usual result fit the call.
 */
export type UnlessNone<R, Result, All = R> =
  | (Usual extends R
      ? Result
      : (R extends unknown ? { type: [R, 'NONE'] extends ['NONE', R] ? undefined : Result } : never)['type'])
  | (R extends All ? never : { type: Result })['type'];

/**
 * Refuses the other strings that `R` allows. An intersection with `'NONE'` would change `R` where a wrapper spreads the
 * options.
 */
export type OnlyNone<R> =
  | (Usual extends R
      ? unknown
      : [R] extends ['NONE' | undefined]
        ? unknown
        : { readonly returnValues?: Usual })
  | IfGeneric<R>;
