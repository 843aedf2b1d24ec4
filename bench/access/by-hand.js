import {
  DynamoDBDocumentClient,
  GetCommand,
  PutCommand,
  QueryCommand,
  UpdateCommand,
} from '@aws-sdk/lib-dynamodb';

const padded = (cents) => `${cents}`.padStart(8, '0');
const KEYS = {
  user: () => ({ sk: 'ACCOUNT#PROFILE' }),
  order: ({ placedAt, id, shop, status, cents }) => ({
    sk: `ACCOUNT#ORDER#${placedAt}#${id}`,
    gsi1pk: `SHOP#${shop}`,
    gsi1sk: `ORDER#${status}#${padded(cents)}`,
  }),
  log: ({ id }) => ({ sk: `LOG#${id}` }),
};

export function open(lowLevel, TableName) {
  const client = DynamoDBDocumentClient.from(lowLevel);
  /** With one value it reads a prefix, and with two all between them. */
  async function query(prefix, partition, [first, last], fields = {}) {
    const range = last ? `${prefix}sk BETWEEN :first AND :last` : `begins_with(${prefix}sk, :first)`;
    const values = { ':pk': partition, ':first': first, ...(last && { ':last': last }) };
    const input = {
      TableName,
      KeyConditionExpression: `${prefix}pk = :pk AND ${range}`,
      ExpressionAttributeValues: values,
    };
    return (await client.send(new QueryCommand({ ...input, ...fields }))).Items;
  }
  const ofUser = (user, range, fields) => query('', `USER#${user}`, range, fields);
  const ofShop = (shop, range) => query('gsi1', `SHOP#${shop}`, range, { IndexName: 'gsi1' });
  return {
    put: (item) =>
      client.send(
        new PutCommand({ TableName, Item: { ...item, pk: `USER#${item.user}`, ...KEYS[item.type](item) } }),
      ),
    user: async (user) => [
      (await client.send(new GetCommand({ TableName, Key: { pk: `USER#${user}`, ...KEYS.user() } }))).Item,
    ],
    orders: (user) => ofUser(user, ['ACCOUNT#ORDER#']),
    latest: (user, Limit) => ofUser(user, ['ACCOUNT#ORDER#'], { Limit, ScanIndexForward: false }),
    between: (user, from, to) => ofUser(user, [`ACCOUNT#ORDER#${from}`, `ACCOUNT#ORDER#${to}`]),
    after: (user, time) => ofUser(user, [`ACCOUNT#ORDER#${time}$`, 'ACCOUNT#ORDER$']),
    byStatus: (shop, status) => ofShop(shop, [`ORDER#${status}#`]),
    above: (shop, status, cents) =>
      ofShop(shop, [`ORDER#${status}#${padded(cents + 1)}`, `ORDER#${status}$`]),
    account: (user) => ofUser(user, ['ACCOUNT#']),
    async pay({ user, placedAt, id }, cents) {
      const command = new UpdateCommand({
        TableName,
        Key: { pk: `USER#${user}`, sk: `ACCOUNT#ORDER#${placedAt}#${id}` },
        UpdateExpression: 'SET #status = :status, cents = :cents, gsi1sk = :sk',
        ConditionExpression: 'attribute_exists(pk)',
        ExpressionAttributeNames: { '#status': 'status' },
        ExpressionAttributeValues: {
          ':status': 'paid',
          ':cents': cents,
          ':sk': `ORDER#paid#${padded(cents)}`,
        },
        ReturnValues: 'ALL_NEW',
      });
      return [(await client.send(command)).Attributes];
    },
  };
}
