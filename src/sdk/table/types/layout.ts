// What the compiler knows of a table's keys and derived attributes. It is kept as unions of tuples of plain types
// without an alias, since the compiler instantiates any other type anew in every signature.

import type { Unnamed } from '../../../operands/types/generic.js';
import type { Empty } from '../../../operands/types/paths.js';
import type { PartNames } from './templates.js';

export type DerivedFact = readonly [
  name: string,
  inputs: string,
  value: unknown,
  template?: unknown,
  optionalInputs?: string,
];
export type KeyFact = readonly [
  index: string,
  partition: string,
  sort: string,
  partitionInputs: string,
  sortInputs: string,
];

// The positions in those tuples, as in `Facts[TEMPLATE]`. Unlike a generic accessor, they cost the compiler nothing.
export type NAME = 0;
export type INPUTS = 1;
export type VALUE = 2;
export type TEMPLATE = 3;
export type OPTIONAL_INPUTS = 4;

export type INDEX = 0;
export type PARTITION = 1;
export type SORT = 2;
export type PARTITION_INPUTS = 3;
export type SORT_INPUTS = 4;

/** How a table's keys are made. Each `compose`, `derive`, `key` and `index` adds to it. */
export interface Layout<Facts extends DerivedFact = never, Keys extends KeyFact = KeyFact> {
  /** For each derived attribute: its name, the names of its inputs, and its value. */
  readonly derived: Facts;
  /** For each index, and under `''` for the table: the names of its key attributes, and of their inputs. */
  readonly keys: Keys;
}

export type AnyLayout = Layout<DerivedFact>;

/** What one `compose` adds to a layout. */
export type ComposedFacts<T, Given, Name extends keyof Given = keyof Given> = Name extends string
  ? Composed<T, Name, Given[Name]>
  : never;
/**
 * The tuple holds only type parameters, since the compiler treats a tuple that holds an alias like an object type,
 * which costs more.
 */
type Composed<
  T,
  Name,
  Template,
  Inputs = PartNames<Template>,
  Value = DerivedValue<T, Inputs, string>,
> = Name extends unknown ? [Name, Inputs, Value, Template] : never;

/**
 * The fields from which these attributes get their values: the inputs of a derived attribute, and otherwise the
 * attribute itself.
 */
export type FieldsFor<Facts extends DerivedFact, Name extends string> = Name extends Facts[NAME]
  ? FactOf<Facts, Name>[INPUTS]
  : Name;

export type FactOf<Facts extends DerivedFact, Name> = Extract<Facts, { readonly 0: Name }>;

/** The key of index `I`, or of the table if `I` is `never`. */
export type KeyOfIndex<Keys extends KeyFact, I> = Extract<Keys, { readonly 0: [I] extends [never] ? '' : I }>;

export type OptionalInputs<Facts extends DerivedFact, Name> = Facts[OPTIONAL_INPUTS] extends undefined
  ? never
  : Extract<FactOf<Facts, Name>[OPTIONAL_INPUTS], string>;

/** The derived attributes whose value is a `V`. */
export type DerivedNames<Facts extends DerivedFact, V> = Facts[VALUE] extends V
  ? Facts[NAME]
  : EachNameOf<Facts, V>;
type EachNameOf<Fact extends DerivedFact, V> = Fact extends unknown
  ? Fact[VALUE] extends V
    ? Fact[NAME]
    : never
  : never;

/**
 * Where the item's type is generic, the compiler cannot tell the values of derived attributes, so any of them will do.
 */
export type NamesIfGeneric<Name, Value, All = Value> = (Value extends All ? never : { type: Name })['type'] &
  string;

/** `T` with its derived attributes. */
export type WithDerived<T, Facts extends DerivedFact> = [Facts] extends [never]
  ? T
  : unknown extends T
    ? T
    : T & DerivedFields<Facts>;

/** The first case is the usual one, and spares the compiler a look-up for each name. */
type DerivedFields<Facts extends DerivedFact> = Facts[VALUE] extends string
  ? Derived<Facts[NAME]>
  : AlwaysThere<Facts, DerivedNames<Facts, Empty>> &
      Sparse<Facts, Exclude<Facts[NAME], DerivedNames<Facts, Empty>>>;
/** Derived attributes that are strings. Hovers show this name, which is shorter than the fields. */
type Derived<Name extends string> = { [N in Name]: string };
type AlwaysThere<Facts extends DerivedFact, Name extends string> = [Name] extends [never]
  ? unknown
  : { [N in Name]: FactOf<Facts, N>[VALUE] };
type Sparse<Facts extends DerivedFact, Name extends string> = [Name] extends [never]
  ? unknown
  : {
      [N in Name]?: Exclude<FactOf<Facts, N>[VALUE], undefined>;
    };

/** A marker in a table's `Managed`: the table has `hideDerived`. */
export interface HidesDerived {
  readonly '~hidesDerived': true;
}

/** A marker in a table's `Managed`: these attributes have defaults. */
export interface Defaults<Name> {
  readonly '~defaults': Name;
}

/** The item as results show it. `& object` drops the names of attributes from `Managed`, even generic ones. */
export type Visible<Shown, Facts extends DerivedFact, Managed> = [Facts] extends [never]
  ? Shown
  : HidesDerived extends Managed & object
    ? unknown extends Managed
      ? WithDerived<Shown, Facts>
      : Without<Shown, Facts[NAME]>
    : WithDerived<Shown, Facts>;

type Without<T, Name extends string> = T extends unknown
  ? [Name & keyof T] extends [never]
    ? T
    : Omit<T, Name>
  : never;

/** The attributes that a put may leave out. */
export type FilledIn<Managed> = [Managed & object] extends [never] ? Managed : WithDefaults<Managed>;
type WithDefaults<Managed> = Managed extends Defaults<infer Name> ? Name : Managed;

/** The type of a derived attribute. It includes `undefined` if an input may be missing. */
export type DerivedValue<T, Input, Result> = Unnamed<
  | (Result extends string ? string : Result)
  | (unknown extends T
      ? never
      : [Input] extends [keyof T]
        ? T[Input] extends Empty
          ? never
          : undefined
        : undefined)
>;
