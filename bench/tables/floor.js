// The low-level client, on input that is already marshalled, with replies left as they come.
import {
  BatchWriteItemCommand,
  GetItemCommand,
  PutItemCommand,
  QueryCommand,
  UpdateItemCommand,
} from '@aws-sdk/client-dynamodb';
import { marshall } from '@aws-sdk/util-dynamodb';
import { updateFields } from './by-hand.js';
import { key, TableName } from './fixtures.js';

const Key = marshall(key);
const fields = updateFields(marshall);
const query = { TableName, KeyConditionExpression: 'pk = :pk', ExpressionAttributeValues: { ':pk': Key.pk } };

export const open = (client) => ({
  adopt: (item) => marshall(item),
  get: async () => (await client.send(new GetItemCommand({ TableName, Key }))).Item,
  put: (Item) => client.send(new PutItemCommand({ TableName, Item })),
  update: async () => (await client.send(new UpdateItemCommand({ TableName, Key, ...fields }))).Attributes,
  query: async () => (await client.send(new QueryCommand(query))).Items,
  batchWrite: (items) =>
    client.send(
      new BatchWriteItemCommand({
        RequestItems: { [TableName]: items.map((Item) => ({ PutRequest: { Item } })) },
      }),
    ),
});
