// The templates of `compose`, as the compiler reads them.

import type { Numeric } from '../../../model/values/decimal.js';
import type { IsUntyped, Mistake } from '../../../operands/types/values.js';

/** Templates by attribute. */
export type Templates = { readonly [attribute: string]: string };

/** The options of `compose`. */
export interface Composing {
  /** Puts the whole value into lower case. */
  readonly lowerCase?: boolean | undefined;
}

/** What stands between the braces of each part. */
export type Parts<Text> = Text extends `${string}{${infer Part}}${infer Rest}` ? Part | Parts<Rest> : never;

export type NameOfPart<Part> = Part extends `${infer Name}:${string}` ? Name : Part & string;

export type PartNames<Text> = string extends Text ? string : NameOfPart<Parts<Text>>;

/**
 * For each template, `unknown` or what is wrong with it. `Taken` names the attributes that are derived. For a generic
 * item or template, the compiler goes by its constraint.
 */
export type CheckedTemplates<T, Given, Taken> = (T extends unknown
  ? { type: { readonly [Name in keyof Given]: Verdict<T, Given[Name], Taken> } }
  : never)['type'];

type Verdict<T, Text, Taken> = (Text extends unknown
  ? { type: AsMistake<FaultOfText<T, Text> | FaultOfPart<T, Parts<Text>, Taken>> }
  : never)['type'];

type FaultOfText<T, Text> = Text extends `${string}}{${string}`
  ? 'two parts need text between them'
  : string extends Text
    ? IsUntyped<T> extends true
      ? never
      : 'write the template in the call, or declare it as const'
    : never;

type AsMistake<Fault> = [Fault] extends [never] ? unknown : Mistake<Fault>;

type FaultOfPart<T, Part extends string, Taken> = Part extends `${infer Name}:${infer Width}`
  ? FaultOfPadded<T, Name, Width, Taken>
  : FaultOfName<T, Part, string | Numeric | boolean, Taken, 'a string, a number or a boolean'>;

type FaultOfPadded<T, Name extends string, Width, Taken> = Width extends `${bigint}`
  ? FaultOfName<T, Name, Numeric, Taken, 'a number, and so cannot be padded'>
  : `the width of ${Name} is not a whole number`;

type FaultOfName<T, Name extends string, Fit, Taken, Wanted extends string> = Name extends (
  string extends Taken
    ? never
    : Taken
)
  ? `${Name} is derived, so name its inputs instead`
  : IsUntyped<T> extends true
    ? never
    : Name extends keyof T
      ? T[Name] extends Fit | null | undefined
        ? never
        : unknown extends T[Name]
          ? never
          : `${Name} is not stored as ${Wanted}`
      : `${Name} is not an attribute of this item`;
