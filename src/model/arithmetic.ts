import { type NumberData, numberValueLike, SCALE, toDecimal, toScaled } from './decimal.js';
import { fail } from './fail.js';
import { functionNode } from './grammar.js';
import { makeNode, type NumberNode, type OperandNode } from './nodes.js';

/** Plain decimal notation, without an exponent or needless zeros. */
function decimalText(scaled: bigint): string {
  const digits = `${scaled < 0 ? -scaled : scaled}`.padStart(SCALE + 1, '0');
  const fraction = /\d*[1-9]/y.exec(digits.slice(-SCALE));
  return `${scaled < 0 ? '-' : ''}${digits.slice(0, -SCALE)}${fraction ? `.${fraction[0]}` : ''}`;
}

/** A `number` if one holds it exactly, else a `bigint` if it is whole, else its text. */
export function exactNumber(data: NumberData): number | bigint | string {
  const number = Number(data);
  const safe = Math.abs(number) <= Number.MAX_SAFE_INTEGER;
  if (safe && `${number}` === data) return number;
  const scaled = toScaled(data);
  if (safe && toScaled(number) === scaled) return number;
  const text = decimalText(scaled);
  return text.includes('.') ? text : BigInt(text);
}

/** The exact result, or `undefined` where DynamoDB could not hold it. */
export function calculate(a: NumberNode, operator: '+' | '-', b: NumberNode): NumberNode | undefined {
  const right = toScaled(b.data);
  const text = decimalText(toScaled(a.data) + (operator === '+' ? right : -right));
  const [, size] = toDecimal(text);
  const model = [a.data, b.data].find((data) => typeof data === 'object');
  return size
    ? makeNode('value', model ? numberValueLike(model, text) : exactNumber(text), 'N', size)
    : undefined;
}

/** A sum whose left side may be a value too, in which case its result is already known. */
export function sumNode(left: OperandNode, operator: '+' | '-', right: OperandNode): OperandNode {
  const node = functionNode(operator, [left, right]);
  if (
    left.kind === 'value' &&
    right.kind === 'value' &&
    !calculate(left as NumberNode, operator, right as NumberNode)
  ) {
    fail(
      'invalid-value',
      `use ${operator} on these two numbers`,
      'Keep the result within 38 digits, and below 1e126',
    );
  }
  return node;
}
