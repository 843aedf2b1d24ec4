import { isoDate, table, versioned } from 'dynamodb-xspec/sdk';
import { TableName } from '../tables/fixtures.js';

export function open(client) {
  const orders = table(client, TableName)
    .convert({ placedAt: isoDate, dueAt: isoDate })
    .compose({ pk: 'USER#{user}', sk: 'ORDER#{id}', gsi1pk: '{status}#{region}' })
    .key('pk', 'sk')
    .only('type', 'order')
    .index('gsi1', 'gsi1pk', 'placedAt')
    .use(versioned('version'));
  return {
    query: (user) => orders.query({ user }).toArray(),
    patch: (key, changes) => orders.patch(key, changes),
  };
}
