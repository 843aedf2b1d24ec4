import {
  BatchWriteCommand,
  DynamoDBDocumentClient,
  GetCommand,
  PutCommand,
  QueryCommand,
  UpdateCommand,
} from '@aws-sdk/lib-dynamodb';
import { updateFields } from './by-hand.js';
import { key as Key, TableName } from './fixtures.js';

const query = { TableName, KeyConditionExpression: 'pk = :pk', ExpressionAttributeValues: { ':pk': Key.pk } };

export function open(lowLevel) {
  const client = DynamoDBDocumentClient.from(lowLevel);
  return {
    adopt: (item) => item,
    get: async () => (await client.send(new GetCommand({ TableName, Key }))).Item,
    put: (Item) => client.send(new PutCommand({ TableName, Item })),
    update: async () =>
      (await client.send(new UpdateCommand({ TableName, Key, ...updateFields((values) => values) })))
        .Attributes,
    query: async () => (await client.send(new QueryCommand(query))).Items,
    batchWrite: (items) =>
      client.send(
        new BatchWriteCommand({
          RequestItems: { [TableName]: items.map((Item) => ({ PutRequest: { Item } })) },
        }),
      ),
  };
}
