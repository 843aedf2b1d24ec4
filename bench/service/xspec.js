import { isoDate, table, versioned } from 'dynamodb-xspec/sdk';
import { TableName } from '../tables/fixtures.js';

export function open(client) {
  const orders = table(client, TableName)
    .convert({ placedAt: isoDate, dueAt: isoDate })
    .derive('pk', ['user'], ({ user }) => `USER#${user}`)
    .derive('sk', ['id'], ({ id }) => `ORDER#${id}`)
    .key('pk', 'sk')
    .only('type', 'order')
    .derive('gsi1pk', ['status', 'region'], ({ status, region }) => `${status}#${region}`)
    .index('gsi1', 'gsi1pk', 'placedAt')
    .use(versioned('version'));
  return {
    query: (user) => orders.query({ user }, { range: orders.paths.S('sk').beginsWith('ORDER#') }).toArray(),
    patch: (key, changes) => orders.patch(key, changes),
  };
}
