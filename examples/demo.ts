// Runs a table's ad hoc updates, and then a handler that uses the builder alone, against dynalite, inside this process.
import { once } from 'node:events';
import type { Server } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { inspect } from 'node:util';
import { CreateTableCommand, DynamoDBClient, waitUntilTableExists } from '@aws-sdk/client-dynamodb';
import { DynamoDBDocumentClient } from '@aws-sdk/lib-dynamodb';
import { type RequestEvent, table, versioned } from 'dynamodb-xspec/sdk';
import { type ProductEvent, products } from './products.js';

// The SDK's notice about future Node versions would bury the output.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';

const dynalite: (options: object) => Server = createRequire(import.meta.url)('dynalite');
const server = dynalite({ createTableMs: 0 }).listen(0, '127.0.0.1');
await once(server, 'listening');

const client = new DynamoDBClient({
  endpoint: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
  region: 'local',
  credentials: { accessKeyId: 'dummy', secretAccessKey: 'dummy' },
  defaultsMode: 'standard',
});
const TableName = 'products';
await client.send(
  new CreateTableCommand({
    TableName,
    BillingMode: 'PAY_PER_REQUEST',
    AttributeDefinitions: ['shop', 'id'].map((AttributeName) => ({ AttributeName, AttributeType: 'S' })),
    KeySchema: [
      { AttributeName: 'shop', KeyType: 'HASH' },
      { AttributeName: 'id', KeyType: 'RANGE' },
    ],
  }),
);
await waitUntilTableExists({ client, minDelay: 1, maxWaitTime: 30 }, { TableName });

const show = (label: string, value: unknown): void =>
  console.log(
    `  ${label.padEnd(26)}${typeof value === 'string' ? value : inspect(value, { breakLength: Infinity })}`,
  );

interface Shop {
  shop: string;
  id: string;
  motto?: string;
  tags: string[];
  address?: { city?: string; street?: string };
  visits?: Record<string, number>;
  version: number;
}

const onRequest = ({ operation, error }: RequestEvent): void =>
  show('Request', `${operation}${error ? ', refused' : ''}`);
const shops = table<Shop>(client, TableName, { numbers: 'rounded', onRequest })
  .key('shop', 'id')
  .use(versioned('version'));
const info = { shop: 'bergen', id: 'info' };
const updates: [string, () => Promise<Shop>][] = [
  [
    'create: put an item that must be new',
    () => shops.create({ ...info, motto: 'Tea!', tags: ['new', 'tea'] }),
  ],
  [
    'patch: merge into a map that is not there yet, and remove a field',
    () => shops.patch(info, { address: { city: 'Bergen' }, motto: null }),
  ],
  [
    'update with createParents: count in a map that is not there yet',
    () => shops.update(info, shops.paths.N(['visits', 'monday']).add(1), { createParents: true }),
  ],
  [
    'modify: read, change and write',
    () => shops.modify(info, (shop) => ({ ...shop, tags: shop.tags.filter((tag) => tag !== 'new') })),
  ],
];
for (const [title, update] of updates) {
  console.log(`\n${title}`);
  show('Result', await update());
}

const handler = products(DynamoDBDocumentClient.from(client), TableName, (spec) => {
  for (const [field, value] of Object.entries(spec)) show(field, value);
});

const key = { shop: 'oslo', id: 'tea' };
const steps: [string, ProductEvent][] = [
  [
    'The builder alone: put, if it is new',
    { action: 'create', product: { ...key, name: 'Tea', price: 4, stock: 5 } },
  ],
  [
    'Ad hoc update, if enough is in stock',
    { action: 'sell', ...key, count: 3, changes: { name: 'Green tea', price: 4.5 } },
  ],
  ['The same update, refused', { action: 'sell', ...key, count: 3 }],
  ['Query', { action: 'list', shop: 'oslo', maxPrice: 10 }],
  ['Scan', { action: 'lowStock', below: 3 }],
];
for (const [title, event] of steps) {
  console.log(`\n${title}`);
  show('Result', await handler(event));
}

client.destroy();
server.close();
