// Compile errors that read as a sentence, for the usual mistakes in an argument.

import type { Mistake } from '../../../operands/types/values.js';
import type {
  DerivedFact,
  FactOf,
  INDEX,
  KeyFact,
  PARTITION,
  PARTITION_INPUTS,
  SORT,
  TEMPLATE,
} from './layout.js';
import type { NameOfPart, PartNames } from './templates.js';

/**
 * The type of a parameter: `Valid`, or the `Mistake` in `Fault` if the argument `Given` does not fit. The first branch
 * is there only for the compiler to infer `Given`. The last line accepts any valid argument if `Fault` depends on a
 * type parameter.
 */
export type Explained<Given, Valid, Fault, All = Fault> =
  | ([Given] extends [never]
      ? Valid & Given
      : [Fault] extends [never]
        ? Valid
        : [Given] extends [Valid]
          ? Valid
          : IfInferred<Given, Mistake<Fault>, Valid>)
  | (Fault extends All ? never : { type: Valid })['type'];

/**
 * Inside a wrapper `Given` is generic, and the compiler goes by its constraint. So the wrapper sees only `Otherwise`.
 */
type IfInferred<Given, Type, Otherwise> = (Given extends unknown
  ? { type: object extends Given ? Otherwise : Type }
  : never)['type'];

/** What is wrong with an argument that should be actions. */
export type ActionsFault<Given> = Given extends readonly unknown[] | { readonly '~xspec': unknown }
  ? never
  : Given extends object
    ? 'pass actions; for an object of changes, use patch()'
    : never;

/** What is wrong with a query's object that has these `Names`, on index `I`. */
export type QueryFault<Names, Facts extends DerivedFact, Keys extends KeyFact, I> = '~xspec' extends Names
  ? never
  : FaultOn<Names, Facts, Keys, Extract<Keys, { readonly 0: [I] extends [never] ? '' : I }>>;

type FaultOn<
  Names,
  Facts extends DerivedFact,
  Keys extends KeyFact,
  Key extends KeyFact,
> = Key extends unknown
  ? [Key[PARTITION]] extends [Names]
    ? SkippedPart<Names, FactOf<Facts, Key[SORT]>[TEMPLATE]>
    : [Key[PARTITION_INPUTS]] extends [Names]
      ? SkippedPart<Names, FactOf<Facts, Key[SORT]>[TEMPLATE]>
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

type SkippedPart<Names, Template> = Template extends `${string}{${infer Part}}${infer Rest}`
  ? NameOfPart<Part> extends Names
    ? SkippedPart<Names, Rest>
    : [PartNames<Rest> & Names] extends [never]
      ? never
      : `give ${NameOfPart<Part>} too, since a sort key is searched by its parts from the left`
  : never;
