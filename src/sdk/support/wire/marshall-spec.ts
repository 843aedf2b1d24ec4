import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import type { AnySpec, PlainValues } from '../../../builder/specs.js';
import { MARSHALLED } from '../../../model/brands.js';
import { fail } from '../../../model/fail.js';
import { describe, isExpression, isObject, isThenable } from '../../../model/javascript.js';
import { refuseExtraButPosition } from '../../../operands/extra.js';
import { checkPlainValues, fieldWithPlainValues } from '../../../parse/input.js';
import { valueToWire, type WireItem } from './to-wire.js';

/** A spec whose values are in the low-level client's form. */
export type MarshalledSpec<Spec> = {
  [Field in keyof Spec]: Field extends 'ExpressionAttributeValues'
    ? Record<string, AttributeValue>
    : Spec[Field];
};

/**
 * The same spec for the low-level `DynamoDBClient`. Never use it with a document client,
 * which would marshal the values again and store each as a map.
 * @example client.send(new UpdateItemCommand({ TableName, Key: marshall(key), ...marshallSpec(spec) }))
 */
export function marshallSpec<Spec extends AnySpec, V = unknown>(
  spec: Spec & PlainValues<V>,
  ...extra: []
): MarshalledSpec<Spec> {
  refuseExtraButPosition('marshallSpec', extra, 'Pass the spec alone');
  requireSpec(spec);
  checkPlainValues(spec);
  const plain: AnySpec = spec;
  const copy: Record<string, unknown> = { ...plain };
  const values = plain.ExpressionAttributeValues;
  if (values) {
    const marshalled: WireItem = {};
    for (const key of Object.keys(values)) marshalled[key] = valueToWire(values[key], [key]);
    copy.ExpressionAttributeValues = Object.defineProperty(marshalled, MARSHALLED, { value: true });
  }
  return copy as MarshalledSpec<Spec>;
}

function requireSpec(spec: unknown): void {
  if (!isObject(spec) || isExpression(spec) || isThenable(spec) || Array.isArray(spec)) {
    fail('invalid-value', `marshall ${describe(spec)}`, "Pass a spec, which a builder's build methods give");
  }
  const field = fieldWithPlainValues(spec);
  if (field !== undefined) {
    fail(
      'invalid-value',
      `marshall an object that keeps its expressions under ${field}`,
      'Marshall each spec on its own, and then put it there',
    );
  }
}
