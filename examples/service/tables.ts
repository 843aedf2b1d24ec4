import {
  type Client,
  epochSeconds,
  isoDate,
  type RequestEvent,
  table,
  validated,
  versioned,
} from 'dynamodb-xspec/sdk';
import { type Item, itemSchema } from './model.js';

/** One DynamoDB table, seen as a table of each kind of item. */
export function openTables(client: Client, name: string, onRequest?: (event: RequestEvent) => void) {
  const app = table<Item>(client, name, { numbers: 'rounded', onRequest })
    .convert({ createdAt: isoDate, expiresAt: epochSeconds })
    .key('pk', 'sk')
    .use(versioned('version'), validated(itemSchema));
  return {
    users: app.only('type', 'user'),
    orders: app.only('type', 'order'),
    claims: app.only('type', 'email'),
  };
}

export type Tables = ReturnType<typeof openTables>;
