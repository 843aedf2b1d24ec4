import type { NumberNode } from '../nodes.js';
import { type NumberData, numberSize, numberValueLike, SCALE, toScaled } from './decimal.js';
import { numberNode } from './make.js';

/** Plain decimal notation, without an exponent or needless zeros. */
function decimalText(scaled: bigint): string {
  const sign = scaled < 0 ? '-' : '';
  const digits = `${scaled < 0 ? -scaled : scaled}`.padStart(SCALE + 1, '0');
  const whole = digits.slice(0, -SCALE);
  const fraction = /^\d*[1-9]/.exec(digits.slice(-SCALE));
  return fraction ? `${sign}${whole}.${fraction[0]}` : sign + whole;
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
  const right = toScaled(b.value);
  const text = decimalText(toScaled(a.value) + (operator === '+' ? right : -right));
  const size = numberSize(text);
  if (size === undefined) return undefined;
  const model = [a.value, b.value].find((value) => typeof value === 'object');
  return numberNode(model ? numberValueLike(model, text) : exactNumber(text), size);
}
