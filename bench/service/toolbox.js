import { DynamoDBDocumentClient } from '@aws-sdk/lib-dynamodb';
import * as t from 'dynamodb-toolbox';
import { TableName } from '../tables/fixtures.js';

const { any, list, map, number, string } = t;
const date = () =>
  any().transform({ encode: (value) => value.toISOString(), decode: (text) => new Date(text) });

export function open(client) {
  const table = new t.Table({
    name: TableName,
    partitionKey: { name: 'pk', type: 'string' },
    sortKey: { name: 'sk', type: 'string' },
    documentClient: DynamoDBDocumentClient.from(client),
    entityAttributeSavedAs: 'type',
  });
  const orders = new t.Entity({
    name: 'order',
    table,
    timestamps: false,
    computeKey: ({ user, id }) => ({ pk: `USER#${user}`, sk: `ORDER#${id}` }),
    schema: t.item({
      version: number().updateDefault(() => t.$add(1)),
      user: string().key(),
      id: string().key(),
      status: string(),
      region: string(),
      gsi1pk: string().updateLink(({ status, region }) => `${status}#${region}`),
      total: number(),
      placedAt: date(),
      dueAt: date(),
      address: map({ city: string(), zip: number() }),
      lines: list(map({ sku: string(), count: number() })),
    }),
  });
  const options = { condition: { attr: 'entity', eq: 'order' }, returnValues: 'ALL_NEW' };
  return {
    async query(user) {
      const query = { partition: `USER#${user}`, range: { beginsWith: 'ORDER#' } };
      return (await table.build(t.QueryCommand).entities(orders).query(query).send()).Items;
    },
    async patch(key, changes) {
      const patch = orders.build(t.UpdateItemCommand).item({ ...key, ...changes });
      return (await patch.options(options).send()).Attributes;
    },
  };
}
