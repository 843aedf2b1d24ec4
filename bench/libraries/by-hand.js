export const update = (i) => ({
  UpdateExpression:
    'SET visits = visits + :a, #n = :b, profile.city = :c, #l = list_append(#l, :d) ADD tags :e REMOVE draft',
  ConditionExpression: 'age BETWEEN :f AND :g AND attribute_exists(#n)',
  ExpressionAttributeNames: { '#n': 'name', '#l': 'log' },
  ExpressionAttributeValues: {
    ':a': 1 + (i % 5),
    ':b': `name ${i}`,
    ':c': `city ${i}`,
    ':d': [`event ${i}`],
    ':e': new Set([`tag ${i}`]),
    ':f': 18,
    ':g': 65 + (i % 9),
  },
});

export const query = (i) => ({
  KeyConditionExpression: 'pk = :a AND begins_with(sk, :b)',
  FilterExpression: 'age >= :c AND #n <> :d AND contains(tags, :e)',
  ProjectionExpression: '#n, age, visits',
  ExpressionAttributeNames: { '#n': 'name' },
  ExpressionAttributeValues: {
    ':a': `org${i}`,
    ':b': 'user',
    ':c': 18 + (i % 9),
    ':d': `name ${i}`,
    ':e': 'staff',
  },
});

export function adHoc(body) {
  const names = {};
  const values = {};
  const parts = Object.keys(body).map((key, i) => {
    names[`#${i}`] = key;
    values[`:${i}`] = body[key];
    return `#${i} = :${i}`;
  });
  return {
    UpdateExpression: `SET ${parts.join(', ')}`,
    ExpressionAttributeNames: names,
    ExpressionAttributeValues: values,
  };
}
