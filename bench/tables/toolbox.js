import { DynamoDBDocumentClient } from '@aws-sdk/lib-dynamodb';
import * as t from 'dynamodb-toolbox';
import { key, TableName } from './fixtures.js';

const { boolean, list, map, number, set, string } = t;
const fields = {
  name: string(),
  email: string(),
  age: number(),
  balance: number(),
  active: boolean(),
  profile: map({ city: string(), zip: number(), geo: map({ lat: number(), lng: number() }) }),
  log: list(string()),
  tags: set(string()),
};

export function open(client) {
  const table = new t.Table({
    name: TableName,
    partitionKey: { name: 'pk', type: 'string' },
    sortKey: { name: 'sk', type: 'string' },
    documentClient: DynamoDBDocumentClient.from(client),
  });
  const members = list(map({ pk: string(), sk: string(), ...fields })).optional();
  const users = new t.Entity({
    name: 'user',
    table,
    timestamps: false,
    entityAttribute: false,
    schema: t.item({ pk: string().key(), sk: string().key(), ...fields, members }),
  });
  return {
    adopt: (item) => item,
    get: async () => (await users.build(t.GetItemCommand).key(key).send()).Item,
    put: (item) => users.build(t.PutItemCommand).item(item).send(),
    update: async () => {
      const changes = {
        name: 'Ada',
        profile: { city: 'Rome' },
        log: t.$append(['moved']),
        balance: t.$add(1),
        tags: t.$add(new Set(['new'])),
      };
      const options = { condition: { attr: 'age', between: [18, 65] }, returnValues: 'ALL_NEW' };
      return (
        await users
          .build(t.UpdateItemCommand)
          .item({ ...key, ...changes })
          .options(options)
          .send()
      ).Attributes;
    },
    query: async () =>
      (await table.build(t.QueryCommand).entities(users).query({ partition: key.pk }).send()).Items,
    batchWrite: (items) =>
      t.executeBatchWrite(
        table
          .build(t.BatchWriteCommand)
          .requests(...items.map((item) => users.build(t.BatchPutRequest).item(item))),
      ),
  };
}
