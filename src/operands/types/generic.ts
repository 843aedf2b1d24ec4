// Types that read differently in a direct call than in generic code, such as a wrapper or a fake.
// paths.ts says how the `…OfGeneric` types work.

/**
 * `Type` in a direct call, and `Otherwise` in a wrapper, a fake or `Parameters<…>`. So a call can take more than it once
 * did, while code that reads its parameter keeps the old type. The call declares `Call extends string = 'direct'`: a
 * direct call gets that default, and the others go by the constraint.
 */
export type InCall<Call, Type, Otherwise = never> = (Call extends unknown
  ? { type: Call extends 'direct' ? Type : Otherwise }
  : never)['type'];

/** Declarations that were compiled against earlier releases name this as the default of a type parameter. */
export interface EitherForm {
  readonly '~eitherForm': true;
}

/** `Type` while `T` is a type parameter, and `never` once `T` is known. By default, it then takes any value. */
export type IfGeneric<T, Type = unknown, All = T> = (T extends All ? never : { type: Type })['type'];

/** Is `never`. In a parameter's type, it makes the compiler infer `Given` from an argument that fits `Pattern`. */
export type Inferring<Given, Pattern = Given> = Pattern & IfGeneric<Given, never>;

/**
 * `Type`, as that of a parameter. The compiler first infers `Given` by matching the argument to `Pattern`, and takes a
 * union as a whole. The test never holds, but stays open until `Given` is known.
 */
export type Matching<Given, Pattern, Type> = [Given, 0] extends [unknown, 1] ? Pattern : Type;

/**
 * `T`, which is then not inferred from the place where a call's result goes. Where a `Condition<A | B>` is wanted,
 * that would give `A & B`. Unlike `NoInfer`, this leaves no trace in the result's type.
 */
export type FromArguments<T> = [T][T extends unknown ? 0 : never];

/**
 * `Type`. An alias that is declared through this one does not lend its name to the type, so a hover or an error shows
 * what is inside.
 */
export type Unnamed<Type> = Type;
