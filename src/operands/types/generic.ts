// Types that read differently in a direct call than in generic code, such as a wrapper or a fake.
// operands/types/paths.ts says how the `…OfGeneric` types in this folder work.

/**
 * The default of a call's type parameter `Form`. With it, a key may have the application's form, such as a `Date`.
 * Fakes and `Parameters<…>` see the constraint of `Form` instead, and so only the stored form.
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
