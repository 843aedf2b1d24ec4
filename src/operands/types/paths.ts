// Checks a path by walking it. Listing all of a type's paths instead would never end on a recursive type.
import type { AttributeType } from '../../model/types.js';
import type { MapOf, Mistake, TypeOf } from './values.js';

/** The type at path `P` of `T`. It includes `undefined` where the last step is optional, and is `never` for no path. */
export type At<T, P> = P extends string
  ? AtText<T, P>
  : P extends readonly [string, ...unknown[]]
    ? AtSegments<T, P>
    : never;

type AtText<T, P> = P extends `${infer Head}.${infer Rest}` ? AtText<AtPart<T, Head>, Rest> : AtPart<T, P>;

type AtPart<T, Part> = Part extends `${infer Name}[${infer Rest}`
  ? AtIndexes<AtName<T, Name>, Rest>
  : AtName<T, Part>;

type AtIndexes<T, Text> = Text extends `${infer Index extends number}]${infer Rest}`
  ? Rest extends ''
    ? AtIndex<T, Index>
    : Rest extends `[${infer More}`
      ? AtIndexes<AtIndex<T, Index>, More>
      : never
  : never;

type AtSegments<T, P> = P extends readonly [infer Head, ...infer Rest]
  ? AtSegments<[Head] extends [number] ? AtIndex<T, Head> : AtName<T, Head>, Rest>
  : P extends readonly []
    ? T
    : never;

export type AtName<T, Name> = [Name] extends ['']
  ? never
  : unknown extends T
    ? unknown
    : T extends unknown
      ? 'M' extends TypeOf<T>
        ? T extends MapOf<infer Key, infer Entry>
          ? [Name] extends [Key]
            ? Entry
            : never
          : Property<T, Name>
        : never
      : never;

/** This type is assignable to any object type that has no required field. */
export type Empty = { [_ in never]: never };
// Not `Record`, since the compiler relates two records by their arguments and not by their members.
type Having<Name> = { [_ in Name & PropertyKey]: unknown };

type Property<T, Name> = [Name] extends [keyof T]
  ? // An entry of a record may be missing, though its type does not say so.
    T[Name] | (Empty extends Having<Name> ? undefined : T extends Having<Name> ? never : undefined)
  : Name extends `${infer Key extends keyof T & number}`
    ? Property<T, Key>
    : keyof T extends never
      ? unknown
      : never;

export type AtIndex<T, Index> = `${Index & number}` extends `-${string}` | `${string}.${string}`
  ? never
  : unknown extends T
    ? unknown
    : T extends readonly unknown[]
      ? `${Index & number}` extends keyof T
        ? T[`${Index & number}`]
        : number extends T['length'] | Index
          ? T[number] | undefined
          : never
      : never;

/**
 * `P` itself, if it leads to a field of type `K`. Otherwise the paths that would, which editors offer as completions,
 * or a `Mistake`.
 */
export type CheckedPath<T, P, K = AttributeType> = [K] extends [unknown] // So that errors show the result, not this name.
  ? ExactPath<T, P, K> | PathOfGeneric<T, P, K>
  : never;

// While `T` is a type parameter, the compiler leaves a conditional type on it open, and nothing is assignable to that.
// But it reads a property of a distributive one from the constraint of `T`. Each `…OfGeneric` type uses this,
// and is `never` once `T` is known.
type PathOfGeneric<T, P, K, All = T> = (T extends All ? never : { type: ExactPath<T, P, K> })['type'];

type ExactPath<T, P, K> = unknown extends T
  ? P
  : // Not distributive, or the compiler would not infer a tuple for segments.
    [Faulty<T, P, K>] extends [never]
    ? P
    : // Behind `infer`, the corrections cost nothing until a path is wrong.
      [T, Faulty<T, P, K>] extends [infer Item, infer Wrong]
      ? Correction<Item, Wrong, K>
      : never;

/** The members of `P` that lead to no field of type `K`. */
export type Faulty<T, P, K> = P extends unknown
  ? [Fitting<At<T, P>, K>] extends [never]
    ? P
    : never
  : never;

/** Where any type will do, so will one that cannot be stored as it is, such as a `Date`. */
type Fitting<V, K> = AttributeType extends K ? Exclude<V, undefined> : K & TypeOf<V>;

/** The paths to suggest in place of `P`, or why it is wrong. */
export type Correction<T, P, K> = [At<T, P>] extends [never]
  ? string extends P
    ? Mistake<'the compiler cannot check a path that may be any string'>
    : P extends string
      ? OrMistake<P, Nearby<T, P, K, ''>>
      : Mistake<FaultOfSegments<T, P>>
  : [TypeOf<At<T, P>>] extends [never]
    ? Mistake<`${Spelt<P>} has a type that DynamoDB cannot store`>
    : Mistake<`${Spelt<P>} is ${Described[TypeOf<At<T, P>>]}, not ${Described[K & AttributeType]}`>;

/** A number in a segment is a list's index, and a string is not known to be a number, so neither fits such a key. */
type FaultOfSegments<T, P, Front extends readonly unknown[] = [], Whole = P> = P extends readonly [
  infer Head,
  ...infer Rest,
]
  ? [AtSegments<T, [Head]>] extends [never]
    ? [AtName<T, `${number}`>] extends [never]
      ? `${Spelt<Whole>} is not a path of this item`
      : `${Spelt<Front>} has numbers as keys, so write a template string: \`${Spelt<Front>}.\${key}\``
    : FaultOfSegments<AtSegments<T, [Head]>, Rest, [...Front, Head], Whole>
  : `${Spelt<Whole>} is not a path of this item`;

/** A record suggests a pattern, which the faulty path itself may match. */
type OrMistake<P extends string, Suggestions> = [Suggestions] extends [never]
  ? Mistake<`${P} is not a path of this item`>
  : P extends Suggestions
    ? Mistake<`${P} is not a path of this item`>
    : Suggestions;

/** The valid paths that could replace the first wrong part of `P`. */
type Nearby<T, P, K, Prefix extends string> = P extends `${infer Head}.${infer Rest}`
  ? [AtPart<T, Head>] extends [never]
    ? Children<T, K, Prefix>
    : Nearby<AtPart<T, Head>, Rest, K, `${Prefix}${Head}.`>
  : Children<T, K, Prefix>;

type Children<T, K, Prefix extends string> =
  T extends MapOf<never, unknown>
    ? never
    : 'M' extends TypeOf<T>
      ? [keyof T, keyof T] extends [string, object]
        ? Mistake<'a template string loses the brand of a key, so pass segments, as in [name, key]'>
        : `${Prefix}${Leading<T, K, keyof T> & string}`
      : never;

/** The fields that are of type `K`, or may hold one, and that a path's text can name. */
type Leading<T, K, Name extends keyof T> = Name extends `${string}${'.' | '['}${string}`
  ? never
  : [(K | 'M' | 'L') & TypeOf<T[Name]>] extends [never]
    ? never
    : Name;

interface Described {
  S: 'a string (S)';
  N: 'a number (N)';
  B: 'a binary (B)';
  BOOL: 'a boolean (BOOL)';
  NULL: 'null (NULL)';
  SS: 'a set of strings (SS)';
  NS: 'a set of numbers (NS)';
  BS: 'a set of binaries (BS)';
  L: 'a list (L)';
  M: 'a map (M)';
}

type Spelt<P> = string extends P
  ? 'a string of any text'
  : P extends string
    ? P
    : P extends readonly [infer Only extends string]
      ? Only
      : P extends readonly [...infer Front, infer Last extends string | number]
        ? `${Spelt<Front>}${Last extends number ? `[${Last}]` : `.${Last}`}`
        : 'an array of any length';

/** An extra requirement on the path of `remove`: none if an item may lack the field, and otherwise a `Mistake`. */
export type Removable<T, P> = ExactRemovable<T, P> | RemovableOfGeneric<T, P>;

type RemovableOfGeneric<T, P, All = T> = (T extends All ? never : { type: ExactRemovable<T, P> })['type'];

type ExactRemovable<T, P> = unknown extends T
  ? unknown
  : [RequiredPath<T, P>] extends [never]
    ? unknown
    : RequiredPath<T, P>;

type RequiredPath<T, P> = P extends unknown
  ? undefined extends At<T, P>
    ? never
    : [MembersLacking<T, P>] extends [never]
      ? Mistake<`${Spelt<P>} is required, so it cannot be removed`>
      : never
  : never;

/** Where the parent of path `P` is a union of objects: those that have no such field. */
type MembersLacking<T, P> = P extends `${infer Head}.${infer Rest}`
  ? MembersLacking<AtPart<T, Head>, Rest>
  : P extends `${string}]`
    ? never
    : P extends readonly [...infer Front, infer Last extends string]
      ? Lacking<AtSegments<T, Front>, Last>
      : P extends string
        ? Lacking<T, P>
        : never;

type Lacking<T, Name> = T extends unknown
  ? 'M' extends TypeOf<T>
    ? [AtName<T, Name>] extends [never]
      ? T
      : never
    : never
  : never;

/** Several paths or path operands, each checked. */
export type CheckedPaths<T, Ps extends readonly unknown[]> = [Ps] extends [EachChecked<T, Ps>]
  ? Ps
  : EachChecked<T, Ps>;

type EachChecked<T, Ps extends readonly unknown[]> = {
  readonly [I in keyof Ps]: Ps[I] extends { readonly '~xspec': unknown } ? Ps[I] : CheckedPath<T, Ps[I]>;
};
