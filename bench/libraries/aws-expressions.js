import {
  AttributePath,
  ExpressionAttributes,
  FunctionExpression,
  MathematicalExpression,
  serializeConditionExpression,
  serializeProjectionExpression,
  UpdateExpression,
} from '@aws/dynamodb-expressions';

export const marshals = true;

const and = (attributes, ...conditions) =>
  serializeConditionExpression({ type: 'And', conditions }, attributes);

export function update(i) {
  const attributes = new ExpressionAttributes();
  const actions = new UpdateExpression();
  actions.set('visits', new MathematicalExpression(new AttributePath('visits'), '+', 1 + (i % 5)));
  actions.set('name', `name ${i}`);
  actions.set('profile.city', `city ${i}`);
  actions.set('log', new FunctionExpression('list_append', new AttributePath('log'), [`event ${i}`]));
  actions.add('tags', new Set([`tag ${i}`]));
  actions.remove('draft');
  return {
    UpdateExpression: actions.serialize(attributes),
    ConditionExpression: and(
      attributes,
      { type: 'Between', subject: 'age', lowerBound: 18, upperBound: 65 + (i % 9) },
      { type: 'Function', name: 'attribute_exists', subject: 'name' },
    ),
    ExpressionAttributeNames: attributes.names,
    ExpressionAttributeValues: attributes.values,
  };
}

export function query(i) {
  const attributes = new ExpressionAttributes();
  return {
    KeyConditionExpression: and(
      attributes,
      { type: 'Equals', subject: 'pk', object: `org${i}` },
      { type: 'Function', name: 'begins_with', subject: 'sk', expected: 'user' },
    ),
    FilterExpression: and(
      attributes,
      { type: 'GreaterThanOrEqualTo', subject: 'age', object: 18 + (i % 9) },
      { type: 'NotEquals', subject: 'name', object: `name ${i}` },
      { type: 'Function', name: 'contains', subject: 'tags', expected: 'staff' },
    ),
    ProjectionExpression: serializeProjectionExpression(['name', 'age', 'visits'], attributes),
    ExpressionAttributeNames: attributes.names,
    ExpressionAttributeValues: attributes.values,
  };
}

export function adHoc(body) {
  const attributes = new ExpressionAttributes();
  const actions = new UpdateExpression();
  for (const key of Object.keys(body)) actions.set(key, body[key]);
  return {
    UpdateExpression: actions.serialize(attributes),
    ExpressionAttributeNames: attributes.names,
    ExpressionAttributeValues: attributes.values,
  };
}
