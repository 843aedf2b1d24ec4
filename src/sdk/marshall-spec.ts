import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { convertToAttr } from '@aws-sdk/util-dynamodb';
import type { AnySpec, PlainValues } from '../builder/specs.js';
import { MARSHALLED } from '../model/brands.js';
import { refuseExtraButPosition } from '../operands/extra.js';
import { checkPlainValues } from '../parse/input.js';

/** A spec whose values are in the low-level client's form. */
export type MarshalledSpec<Spec> = {
  [Field in keyof Spec]: Field extends 'ExpressionAttributeValues'
    ? Record<string, AttributeValue>
    : Spec[Field];
};

/**
 * The same spec for the low-level `DynamoDBClient`. The document client takes a spec as it is.
 * @example client.send(new UpdateItemCommand({ TableName, Key: marshall(key), ...marshallSpec(spec) }))
 */
export function marshallSpec<Spec extends AnySpec, V = unknown>(
  spec: Spec & PlainValues<V>,
  ...extra: []
): MarshalledSpec<Spec> {
  refuseExtraButPosition('marshallSpec', extra, 'Pass the spec alone');
  checkPlainValues(spec);
  const values = (spec as AnySpec).ExpressionAttributeValues;
  if (!values) return { ...spec } as MarshalledSpec<Spec>;
  const marshalled: Record<string, AttributeValue> = {};
  for (const key of Object.keys(values)) marshalled[key] = marshal(values[key]);
  Object.defineProperty(marshalled, MARSHALLED, { value: true });
  return { ...spec, ExpressionAttributeValues: marshalled } as MarshalledSpec<Spec>;
}

/** The SDK's converter is slow on the commonest values, and the builder has checked them already. */
function marshal(value: unknown): AttributeValue {
  if (typeof value === 'string') return { S: value };
  if (typeof value === 'boolean') return { BOOL: value };
  if (Number.isSafeInteger(value)) return { N: `${value}` };
  if (Array.isArray(value)) return { L: value.map(marshal) };
  const members = value instanceof Set && value.size ? [...value] : undefined;
  return members?.every((member) => typeof member === 'string') ? { SS: members } : convertToAttr(value);
}
