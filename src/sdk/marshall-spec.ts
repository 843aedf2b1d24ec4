import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { convertToAttr } from '@aws-sdk/util-dynamodb';
import type { AnySpec } from '../spec/specs.js';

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
export function marshallSpec<Spec extends AnySpec>(spec: Spec): MarshalledSpec<Spec> {
  const values = spec.ExpressionAttributeValues;
  if (!values) return { ...spec } as MarshalledSpec<Spec>;
  const marshalled: Record<string, AttributeValue> = {};
  for (const key of Object.keys(values)) marshalled[key] = marshal(values[key]);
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
