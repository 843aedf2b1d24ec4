// The types of the arguments of `derive`.

import type { IfGeneric } from '../../../operands/types/generic.js';
import type { Mistake } from '../../../operands/types/values.js';
import type { Values } from './fields.js';
import type { AnyNames } from './names.js';

/** The argument of the function of `derive`. For a generic `T`, the compiler goes by its constraint. */
export type Inputs<T, Name extends string> = (T extends unknown ? { type: Values<T, Name> } : never)['type'] &
  UnlessAny<Name>;

/** `Parameters` checks overloads with `any` for each type parameter. `never` lets every function pass that check. */
type UnlessAny<Name> = unknown extends Name ? never : unknown;

/** Refuses an input that is itself derived. Only a name that `T` has too can be both. */
export type NotDerived<T, Input, Derived> = [Derived & AnyNames<T, unknown>] extends [never]
  ? unknown
  : Chained<Input, Derived> | IfGeneric<Input> | IfGeneric<Derived>;

type Chained<Input, Derived> = string extends Derived
  ? unknown
  : [Extract<Input, Derived>] extends [never]
    ? unknown
    : Mistake<`${Extract<Input, Derived> & string} is derived, so name its inputs instead`>;
