// The items that a query of one order with its lines reads, against DynamoDB Local.
import { collection, table } from 'dynamodb-xspec/sdk';
import { startLocal } from '../test/support/local.ts';
import { tabulate, times } from './measure.js';

await startLocal();
const { createTable, newClient } = await import('../test/support/dynamo.ts');
const [client, name] = [newClient(), await createTable(['pk', 'sk'])];

const kind = (type, sk) =>
  table(client, name)
    .compose({ pk: 'USER#{user}', sk })
    .key('pk', 'sk')
    .only('type', type)
    .defaults({ type, user: 'ada' });
const [orders, lines] = [kind('order', 'O#{id}'), kind('line', 'O#{id}#L#{line}')];
await orders.batchWrite({ put: times(30, (id) => ({ id: `${id}` })) });
await lines.batchWrite({ put: times(90, (i) => ({ id: `${i % 30}`, line: `${i}` })) });

const QUERIES = { 'the whole partition': {}, 'order 1 with its lines': { id: '1' } };
const costs = {};
for (const [title, parts] of Object.entries(QUERIES)) {
  const cost = { results: 0, requests: 0, 'items read': 0 };
  for await (const page of collection({ orders, lines })
    .query({ user: 'ada', ...parts })
    .pages()) {
    cost.results += page.items.length;
    cost.requests++;
    cost['items read'] += page.scannedCount;
  }
  costs[title] = cost;
}
console.log('30 orders with 3 lines each');
console.table(tabulate(Object.keys(QUERIES), (title) => costs[title]));
