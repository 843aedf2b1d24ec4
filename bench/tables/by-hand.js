/** The update of the table benchmarks, written out. `value` gives a value the client's form. */
export const updateFields = (value) => ({
  UpdateExpression:
    'SET #name = :name, profile.city = :city, #log = list_append(#log, :log) ADD balance :one, tags :tags',
  ConditionExpression: 'age BETWEEN :low AND :high',
  ExpressionAttributeNames: { '#name': 'name', '#log': 'log' },
  ExpressionAttributeValues: value({
    ':name': 'Ada',
    ':city': 'Rome',
    ':log': ['moved'],
    ':one': 1,
    ':tags': new Set(['new']),
    ':low': 18,
    ':high': 65,
  }),
  ReturnValues: 'ALL_NEW',
});
