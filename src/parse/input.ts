// Checks that an object holds nothing that parsing it would drop or misread.
import { MARSHALLED } from '../model/brands.js';
import { clip, fail } from '../model/fail.js';
import { describe, isExpression, isObject, isPlainObject } from '../model/javascript.js';
import { TYPE_NAMES } from '../model/types.js';

const EXPRESSIONS = [
  'UpdateExpression',
  'ConditionExpression',
  'KeyConditionExpression',
  'FilterExpression',
  'SearchConditionExpression',
  'ProjectionExpression',
];

/** The parameters from before expressions, and what took the place of each. */
const LEGACY: Readonly<Record<string, string>> = {
  Expected: 'ConditionExpression',
  ConditionalOperator: 'ConditionExpression or FilterExpression',
  AttributeUpdates: 'UpdateExpression',
  KeyConditions: 'KeyConditionExpression',
  QueryFilter: 'FilterExpression',
  ScanFilter: 'FilterExpression',
  AttributesToGet: 'ProjectionExpression',
};

/** The fields under which a command, a batch or a transaction keeps its inputs. */
const WRAPPERS = [
  'input',
  'RequestItems',
  'TransactItems',
  'Put',
  'Update',
  'Delete',
  'ConditionCheck',
  'Get',
];

const EXPORT_FILTER = 'FilterSpecification';

export function checkInput(input: unknown): void {
  const fields = isObject(input) ? Object.entries(input).filter(([, value]) => value !== undefined) : [];
  const hasExpression =
    isObject(input) && !isExpression(input) && EXPRESSIONS.some((field) => field in input);
  for (const [field, value] of fields) {
    // An export keeps its expressions there, and any expression beside it belongs to another request.
    if (field === EXPORT_FILTER && isObject(value) && EXPRESSIONS.some((each) => each in value)) {
      refuseWrapper(field, `Pass input.${field} itself`);
    }
    checkField(field, hasExpression);
  }
  if (!hasExpression && !isPlainObject(input)) {
    fail(
      'invalid-value',
      `parse ${describe(input)}`,
      'Pass a spec, or the input of a document-client command',
    );
  }
}

function refuseWrapper(field: string, remedy: string): never {
  fail('invalid-value', `parse an object that keeps its expressions under ${field}`, remedy);
}

function checkField(field: string, besideExpression: boolean): void {
  if (WRAPPERS.includes(field) && !besideExpression) {
    refuseWrapper(field, "Pass one request's own fields, such as command.input");
  }
  if (Object.hasOwn(LEGACY, field)) {
    fail(
      'unused-part',
      `read the legacy parameter ${field}`,
      `Write it as ${LEGACY[field]}, or add it to the builder yourself`,
    );
  }
  if (/(Expression|^Statements?)$/i.test(field) && !EXPRESSIONS.includes(field)) {
    fail(
      'unused-part',
      `read ${clip(field)}, which a builder does not hold`,
      `Pass only ${EXPRESSIONS.join(', ')}`,
    );
  }
}

/** Whether every value has the low-level client's form, such as `{ S: 'x' }`. */
function looksMarshalled(values: object): boolean {
  const all = Object.values(values);
  const typed = (value: unknown): boolean => {
    const [type = '', second] = isPlainObject(value) ? Object.keys(value) : [];
    return second === undefined && Object.hasOwn(TYPE_NAMES, type);
  };
  return all.length > 0 && all.every(typed);
}

/** A plain map may look marshalled too, so the values alone do not tell. */
function isLowLevel(input: Record<string, unknown>): boolean {
  const values = input.ExpressionAttributeValues;
  if (!isObject(values)) return false;
  if (MARSHALLED in values) return true;
  // A key is never a map.
  const keyed = input.Key ?? input.Item ?? input.ExclusiveStartKey;
  if (isObject(keyed)) return looksMarshalled(keyed) && looksMarshalled(values);
  return 'TableName' in input && looksMarshalled(values);
}

export function checkPlainValues(input: unknown): void {
  if (isObject(input) && isLowLevel(input as Record<string, unknown>)) {
    fail(
      'invalid-value',
      'use values that are marshalled already: each would be taken for a map',
      'Pass the spec as it was built, or unmarshall its ExpressionAttributeValues first',
    );
  }
}

/** The field under which an input keeps another whose values are not marshalled, if there is one. */
export function fieldWithPlainValues(input: object): string | undefined {
  const hasPlainValues = (nested: unknown): boolean => {
    if (Array.isArray(nested)) return nested.some(hasPlainValues);
    if (!isPlainObject(nested)) return false;
    const values = nested.ExpressionAttributeValues;
    const isPlain = isObject(values) && Object.keys(values).length > 0 && !looksMarshalled(values);
    return isPlain || fieldWithPlainValues(nested) !== undefined;
  };
  return [EXPORT_FILTER, ...WRAPPERS].find((field) => hasPlainValues(Reflect.get(input, field)));
}
