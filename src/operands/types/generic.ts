// Types that read differently in a direct call than in generic code, such as a wrapper or a fake.
// paths.ts says how the `…OfGeneric` types work.

/**
 * The default of a call's type parameter `Form`. With it, the call takes more than it once did, such as a `Date` in a
 * key. Fakes and `Parameters<…>` see the constraint of `Form` instead, and so the parameter's old type.
 */
export interface EitherForm {
  readonly '~eitherForm': true;
}

/** `Type` in a direct call, and `never` in a fake or in `Parameters<…>`. */
export type InCall<Form, Type> = (Form extends unknown
  ? { type: '~eitherForm' extends keyof Form ? Type : never }
  : never)['type'];

/** Takes any value where `Name` is generic, since the compiler cannot check it then. Otherwise it is `never`. */
export type IfGeneric<Name, All = Name> = (Name extends All ? never : { type: unknown })['type'];

/**
 * `T`, which is then not inferred from the place where a call's result goes. Where a `Condition<A | B>` is wanted,
 * that would give `A & B`. Unlike `NoInfer`, this leaves no trace in the result's type.
 */
export type FromArguments<T> = [T][T extends unknown ? 0 : never];
