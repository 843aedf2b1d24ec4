import { DynamoDBDocumentClient } from '@aws-sdk/lib-dynamodb';
import { Entity } from 'electrodb';
import { TableName } from '../tables/fixtures.js';

const [string, number] = [{ type: 'string' }, { type: 'number' }];
const map = (properties) => ({ type: 'map', properties });
const date = { type: 'any', get: (text) => new Date(text), set: (value) => value.toISOString() };
const composed = (field, composite, prefix) => ({
  field,
  composite,
  template: prefix + composite.map((name) => `\${${name}}`).join('#'),
  casing: 'none',
});
const anyOwner = { ignoreOwnership: true };

export function open(client) {
  const orders = new Entity(
    {
      model: { entity: 'order', service: 'bench', version: '1' },
      attributes: {
        type: string,
        version: number,
        user: string,
        id: string,
        status: string,
        region: string,
        total: number,
        placedAt: date,
        dueAt: date,
        address: map({ city: string, zip: number }),
        lines: { type: 'list', items: map({ sku: string, count: number }) },
      },
      indexes: {
        main: { pk: composed('pk', ['user'], 'USER#'), sk: composed('sk', ['id'], 'ORDER#') },
        byStatus: { index: 'gsi1', pk: composed('gsi1pk', ['status', 'region'], '') },
      },
    },
    { table: TableName, client: DynamoDBDocumentClient.from(client) },
  );
  const isOrder = ({ type }, { eq }) => eq(type, 'order');
  return {
    query: async (user) => (await orders.query.main({ user }).where(isOrder).go(anyOwner)).data,
    async patch(key, changes) {
      const patch = orders.patch(key).set(changes).add({ version: 1 }).where(isOrder);
      return (await patch.go({ response: 'all_new', ...anyOwner })).data;
    },
  };
}
