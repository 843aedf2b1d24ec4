// Runs the products handler against dynalite, inside this process.
import { once } from 'node:events';
import type { Server } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { inspect } from 'node:util';
import { CreateTableCommand, DynamoDBClient, waitUntilTableExists } from '@aws-sdk/client-dynamodb';
import { DynamoDBDocumentClient } from '@aws-sdk/lib-dynamodb';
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
const handler = products(DynamoDBDocumentClient.from(client), TableName, (spec) => {
  for (const [field, value] of Object.entries(spec)) show(field, value);
});

const key = { shop: 'oslo', id: 'tea' };
const steps: [string, ProductEvent][] = [
  ['Put, if it is new', { action: 'create', product: { ...key, name: 'Tea', price: 4, stock: 5 } }],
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
