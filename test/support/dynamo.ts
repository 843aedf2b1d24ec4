import { CreateTableCommand, DynamoDBClient } from '@aws-sdk/client-dynamodb';
import {
  DeleteCommand,
  DynamoDBDocumentClient,
  GetCommand,
  PutCommand,
  UpdateCommand,
} from '@aws-sdk/lib-dynamodb';

export function newClient(config = {}) {
  if (!process.env.XSPEC_LOCAL_PORT)
    throw new Error('Run this through `npm test`, which starts DynamoDB Local.');
  return new DynamoDBClient({
    endpoint: `http://127.0.0.1:${process.env.XSPEC_LOCAL_PORT}`,
    region: 'local',
    credentials: { accessKeyId: 'dummy', secretAccessKey: 'dummy' },
    defaultsMode: 'standard',
    ...config,
  });
}

export const client = newClient();
export const documentClient = DynamoDBDocumentClient.from(newClient());

let tables = 0;

/**
 * Keys are written `name:type`. An index is `{ partition, sort, local, projection, holds }`,
 * where partition and sort are arrays of keys. Resolves to the table's name.
 */
export async function createTable(
  keys,
  indexes = {},
  TableName = `table-${process.pid}-${tables++}`,
  through = client,
) {
  const types = new Map();
  const schema = (partition, sort = []) =>
    [...partition, ...sort].map((key, i) => {
      const [AttributeName, type = 'S'] = key.split(':');
      types.set(AttributeName, type);
      return { AttributeName, KeyType: i < partition.length ? 'HASH' : 'RANGE' };
    });
  const ofKind = (local) => {
    const found = Object.entries(indexes)
      .filter(([, index]) => Boolean(index.local) === local)
      .map(([IndexName, { partition, sort, projection = 'ALL', holds }]) => ({
        IndexName,
        KeySchema: schema(partition, sort),
        Projection: { ProjectionType: projection, NonKeyAttributes: holds },
      }));
    return found.length ? found : undefined;
  };
  await through.send(
    new CreateTableCommand({
      TableName,
      BillingMode: 'PAY_PER_REQUEST',
      KeySchema: schema(keys.slice(0, 1), keys.slice(1)),
      LocalSecondaryIndexes: ofKind(true),
      GlobalSecondaryIndexes: ofKind(false),
      AttributeDefinitions: [...types].map(([AttributeName, AttributeType]) => ({
        AttributeName,
        AttributeType,
      })),
    }),
  );
  return TableName;
}

/** A table for tests that need one item. Its key is as small as a key can be. */
export const TableName = await createTable(['k']);
export const Key = { k: '1' };

const withoutKey = ({ k, ...rest }) => rest;

/** With `undefined`, makes sure that there is no item. */
export const store = (item) =>
  documentClient.send(
    item ? new PutCommand({ TableName, Item: { ...item, ...Key } }) : new DeleteCommand({ TableName, Key }),
  );

export async function read(spec) {
  return withoutKey((await documentClient.send(new GetCommand({ TableName, Key, ...spec }))).Item);
}

/** What `item` becomes under the spec. */
export async function update(item, spec) {
  await store(item);
  const { Attributes } = await documentClient.send(
    new UpdateCommand({ TableName, Key, ...spec, ReturnValues: 'ALL_NEW' }),
  );
  return withoutKey(Attributes);
}

/** Turns a failed condition into `false`. */
export const passes = (request) =>
  request.then(
    () => true,
    (error) => (error.name === 'ConditionalCheckFailedException' ? false : Promise.reject(error)),
  );

/** What DynamoDB decides for the spec's condition on `item`. */
export async function decide(item, spec) {
  await store(item);
  return passes(documentClient.send(new DeleteCommand({ TableName, Key, ...spec })));
}

/** The environment in which a program's `new DynamoDBClient({})` reaches DynamoDB Local, and nothing else. */
export const localEnvironment = (region = 'local') => ({
  AWS_ENDPOINT_URL_DYNAMODB: `http://127.0.0.1:${process.env.XSPEC_LOCAL_PORT}`,
  AWS_IGNORE_CONFIGURED_ENDPOINT_URLS: 'false',
  AWS_DEFAULTS_MODE: 'standard',
  AWS_PROFILE: undefined,
  AWS_SESSION_TOKEN: undefined,
  AWS_REGION: region,
  AWS_ACCESS_KEY_ID: 'dummy',
  AWS_SECRET_ACCESS_KEY: 'dummy',
});
