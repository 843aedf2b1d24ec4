// Types that read differently in a direct call than in generic code, such as a wrapper or a fake.
// operands/types/paths.ts says how the `…OfGeneric` types in this folder work.

/**
 * The default of a call's last type parameter, under which a key may have the application's form, such as a `Date`.
 * Fakes and `Parameters` go by that parameter's constraint instead, so they see the stored form alone.
 */
export interface EitherForm {
  readonly '~eitherForm': true;
}

/** `Type` in a call, and `never` to a fake or to `Parameters`. */
export type InCall<Form, Type> = (Form extends unknown
  ? { type: '~eitherForm' extends keyof Form ? Type : never }
  : never)['type'];

/** Takes any value where `Name` is generic, since the compiler cannot check it then. Otherwise it is `never`. */
export type IfGeneric<Name, All = Name> = (Name extends All ? never : { type: unknown })['type'];
