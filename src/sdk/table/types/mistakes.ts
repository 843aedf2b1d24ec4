// Compile errors that read as a sentence, for the usual mistakes in an argument.

import type { Actions } from '../../../operands/types/expressions.js';
import type { IfGeneric, Unnamed } from '../../../operands/types/generic.js';
import type { Empty } from '../../../operands/types/paths.js';
import type { Mistake } from '../../../operands/types/values.js';
import type {
  DerivedFact,
  FactOf,
  INDEX,
  KeyFact,
  KeyOfIndex,
  PARTITION,
  PARTITION_INPUTS,
  SORT,
  TEMPLATE,
} from './layout.js';
import type { NameOfPart, PartNames } from './templates.js';

/** Stands for the option `index` where the name that was given is not declared. */
export type NoSuchIndex = Unnamed<Mistake<'declare it with index()'>>;

/** The option `index`, where the compiler has inferred `I` from it. It names `NoSuchIndex` only if that is needed. */
export type IndexOption<I, Index> = Unnamed<I | NoInfer<Index> | IfGeneric<I, NoSuchIndex>>;

/** Declarations that were compiled against earlier releases name this as the type of a parameter. */
export type Explained<_Given, Valid, _Fault, _All = never> = Valid;

/**
 * `Actions`, or a `Mistake` if the argument is an object of changes. The first line only infers `Changed`, from the
 * values of a plain object. For actions and arrays, and in a wrapper, `Changed` is `Empty`.
 */
export type ActionsNotChanges<T, Changed> = Unnamed<
  | (Changed extends null ? { readonly [name: string]: Changed } : undefined)
  | (Changed extends unknown ? { type: UnlessFault<ActionsFault<Changed>, Actions<T>> } : never)['type']
>;

type UnlessFault<Fault, Valid> = [Fault] extends [never] ? Valid : Mistake<Fault>;

/** A `Readonly` of an action or of an array is a plain object too, and holds the action's marker or methods. */
export type ActionsFault<Changed> = Empty extends Changed
  ? never
  : Changed extends { readonly action: unknown } | ((...all: never) => unknown)
    ? never
    : 'pass actions; for an object of changes, use patch()';

/** What is wrong with a query's object that has these `Names`, on index `I`. */
export type QueryFault<Names, Facts extends DerivedFact, Keys extends KeyFact, I> = '~xspec' extends Names
  ? never
  : FaultOn<Names, Facts, Keys, KeyOfIndex<Keys, I>>;

type FaultOn<
  Names,
  Facts extends DerivedFact,
  Keys extends KeyFact,
  Key extends KeyFact,
> = Key extends unknown
  ? [Key[PARTITION]] extends [Names]
    ? SkippedPart<Names, FactOf<Facts, Key[SORT]>[TEMPLATE], Key[PARTITION_INPUTS]>
    : [Key[PARTITION_INPUTS]] extends [Names]
      ? SkippedPart<Names, FactOf<Facts, Key[SORT]>[TEMPLATE], Key[PARTITION_INPUTS]>
      : OtherIndex<Names, Keys>
  : never;

type OtherIndex<Names, Key extends KeyFact> = Key extends unknown
  ? [Key[PARTITION_INPUTS] & Names] extends [never]
    ? never
    : [Key[PARTITION_INPUTS]] extends [Names]
      ? Key[INDEX] extends ''
        ? 'these are the inputs of the table key, so leave the option index out'
        : `these are the inputs of an index, so pass { index: '${Key[INDEX]}' }`
      : never
  : never;

/** `Shared` are the inputs of the partition key, which may come again anywhere in the sort key. */
type SkippedPart<Names, Template, Shared> = Template extends `${string}{${infer Part}}${infer Rest}`
  ? NameOfPart<Part> extends Names
    ? SkippedPart<Names, Rest, Shared>
    : [Exclude<PartNames<Rest> & Names, Shared>] extends [never]
      ? never
      : `give ${NameOfPart<Part>} too, since a sort key is searched by its parts from the left`
  : never;
