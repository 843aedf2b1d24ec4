import { type Path, pathNode } from '../model/path.js';
import type { AttributeType } from '../model/types.js';
import type { Numeric } from '../model/values/decimal.js';
import { refuseExtraButPosition } from './extra.js';
import { OperandHandle } from './operand.js';
import type { AttributeOperand } from './types/attribute.js';
import type {
  BinaryOperand,
  BooleanOperand,
  ListOperand,
  MapOperand,
  NullOperand,
  NumberOperand,
  SetOperand,
  StringOperand,
} from './types/operands.js';

function operand<Face>(type: AttributeType | undefined, path: Path, extra: readonly unknown[]): Face {
  refuseExtraButPosition(
    type ?? 'attribute',
    extra,
    "Pass one path; its segments go in an array, as in ['a', 'b']",
  );
  return new OperandHandle(pathNode(path, type)) as Face;
}

/**
 * A string attribute.
 * @example S('name').beginsWith('A') // begins_with(#0, :0)
 */
export const S = (path: Path, ...extra: []): StringOperand => operand('S', path, extra);

/**
 * A number attribute.
 * @example N('visits').add(1) // ADD #0 :0
 */
export const N = (path: Path, ...extra: []): NumberOperand => operand('N', path, extra);

/**
 * A binary attribute.
 * @example B('hash').eq(bytes) // #0 = :0
 */
export const B = (path: Path, ...extra: []): BinaryOperand => operand('B', path, extra);

/**
 * A boolean attribute.
 * @example BOOL('active').set(true) // SET #0 = :0
 */
export const BOOL = (path: Path, ...extra: []): BooleanOperand => operand('BOOL', path, extra);

/**
 * An attribute that holds NULL, which is not the same as a missing one.
 * @example NULL('deletedAt').set() // SET #0 = :0
 */
export const NULL = (path: Path, ...extra: []): NullOperand => operand('NULL', path, extra);

/**
 * A set of strings.
 * @example SS('tags').append('new', 'sale') // ADD #0 :0
 */
export const SS = (path: Path, ...extra: []): SetOperand<unknown, string> => operand('SS', path, extra);

/**
 * A set of numbers.
 * @example NS('sizes').contains(42) // contains(#0, :0)
 */
export const NS = (path: Path, ...extra: []): SetOperand<unknown, Numeric> => operand('NS', path, extra);

/**
 * A set of binaries.
 * @example BS('keys').delete(bytes) // DELETE #0 :0
 */
export const BS = (path: Path, ...extra: []): SetOperand<unknown, Uint8Array> => operand('BS', path, extra);

/**
 * A list attribute.
 * @example L('log').append('paid') // SET #0 = list_append(if_not_exists(#0,:0), :1)
 */
export const L = (path: Path, ...extra: []): ListOperand => operand('L', path, extra);

/**
 * A map attribute.
 * @example M('address').setAll({ city: 'Oslo' }) // SET #0.#1 = :0
 */
export const M = (path: Path, ...extra: []): MapOperand => operand('M', path, extra);

/**
 * An attribute of any type.
 * @example attribute('draft').remove() // REMOVE #0
 */
export const attribute = (path: Path, ...extra: []): AttributeOperand => operand(undefined, path, extra);
