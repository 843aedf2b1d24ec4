import type { Numeric } from '../model/decimal.js';
import type { AttributeType } from '../model/nodes.js';
import { type Path, pathNode } from '../model/path.js';
import { OperandHandle } from './operand.js';
import type {
  AttributeOperand,
  BinaryOperand,
  BooleanOperand,
  ListOperand,
  MapOperand,
  NullOperand,
  NumberOperand,
  SetOperand,
  StringOperand,
} from './types/operands.js';

const operand = <Face>(path: Path, type?: AttributeType): Face =>
  new OperandHandle(pathNode(path, type)) as Face;

/**
 * A string attribute.
 * @example S('name').beginsWith('A') // begins_with(#0, :0)
 */
export const S = (path: Path): StringOperand => operand(path, 'S');

/**
 * A number attribute.
 * @example N('visits').add(1) // ADD #0 :0
 */
export const N = (path: Path): NumberOperand => operand(path, 'N');

/**
 * A binary attribute.
 * @example B('hash').eq(bytes) // #0 = :0
 */
export const B = (path: Path): BinaryOperand => operand(path, 'B');

/**
 * A boolean attribute.
 * @example BOOL('active').set(true) // SET #0 = :0
 */
export const BOOL = (path: Path): BooleanOperand => operand(path, 'BOOL');

/**
 * An attribute that holds NULL, which is not the same as a missing one.
 * @example NULL('deletedAt').set() // SET #0 = :0
 */
export const NULL = (path: Path): NullOperand => operand(path, 'NULL');

/**
 * A set of strings.
 * @example SS('tags').append('new', 'sale') // ADD #0 :0
 */
export const SS = (path: Path): SetOperand<unknown, string> => operand(path, 'SS');

/**
 * A set of numbers.
 * @example NS('sizes').contains(42) // contains(#0, :0)
 */
export const NS = (path: Path): SetOperand<unknown, Numeric> => operand(path, 'NS');

/**
 * A set of binaries.
 * @example BS('keys').delete(bytes) // DELETE #0 :0
 */
export const BS = (path: Path): SetOperand<unknown, Uint8Array> => operand(path, 'BS');

/**
 * A list attribute.
 * @example L('log').append('paid') // SET #0 = list_append(if_not_exists(#0,:0), :1)
 */
export const L = (path: Path): ListOperand => operand(path, 'L');

/**
 * A map attribute.
 * @example M('address').setAll({ city: 'Oslo' }) // SET #0.#1 = :0
 */
export const M = (path: Path): MapOperand => operand(path, 'M');

/**
 * An attribute of any type.
 * @example attribute('draft').remove() // REMOVE #0
 */
export const attribute = (path: Path): AttributeOperand => operand(path);
