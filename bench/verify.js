// Sends each library's request to DynamoDB Local once, to show that they all do the same work.
import assert from 'node:assert/strict';
import * as low from '@aws-sdk/client-dynamodb';
import * as doc from '@aws-sdk/lib-dynamodb';
import { marshall, unmarshall } from '@aws-sdk/util-dynamodb';
import { startLocal } from '../test/support/local.ts';
import { peers, workloads } from './workloads.js';

await startLocal();
const { client, createTable, documentClient } = await import('../test/support/dynamo.ts');
const TableName = await createTable(['pk', 'sk'], {}, 'bench');
const Key = { pk: 'org1', sk: 'user1' };
const user = {
  ...Key,
  visits: 1,
  age: 30,
  name: 'Ada',
  draft: 'x',
  profile: { city: 'Oslo' },
  log: ['a'],
  tags: new Set(['staff']),
};

/** ElectroDB's bookkeeping, and keys that a library adds to a projection, are not part of the comparison. */
const own = (item) =>
  Object.fromEntries(Object.entries(item).filter(([name]) => !name.startsWith('__edb') && !(name in Key)));

async function outcome(library, build) {
  for (const Item of [user, { ...user, sk: 'user2', age: 3 }])
    await documentClient.send(new doc.PutCommand({ TableName, Item }));
  const request = { ...build(library, 1), TableName };
  // Without a client of its own, ElectroDB gives sets in the form of SDK v2.
  for (const [key, value] of Object.entries(request.ExpressionAttributeValues)) {
    if (value.wrapperName === 'Set') request.ExpressionAttributeValues[key] = new Set(value.values);
  }
  if (request.KeyConditionExpression) {
    const { Items } = await (library.marshals
      ? client.send(new low.QueryCommand(request))
      : documentClient.send(new doc.QueryCommand(request)));
    const items = Items.map((item) => own(library.marshals ? unmarshall(item) : item));
    return library.differences?.query ? items.map(({ tags, ...item }) => item) : items;
  }
  await (library.marshals
    ? client.send(new low.UpdateItemCommand({ ...request, Key: marshall(Key) }))
    : documentClient.send(new doc.UpdateCommand({ Key, ...request })));
  return own((await documentClient.send(new doc.GetCommand({ TableName, Key }))).Item);
}

const verdicts = {};
for (const name of ['xspec', 'xspec-builder', 'xspec-marshalled', ...peers]) {
  verdicts[name] = {};
  for (const [workload, build] of Object.entries(workloads)) {
    const library = await import(`./libraries/${name}.js`);
    const expected = await outcome(await import('./libraries/by-hand.js'), build);
    const actual = await outcome(library, build).catch((error) => error);
    assert.deepEqual(actual, expected, `${name}, ${workload}: ${actual.message ?? 'another result'}`);
    verdicts[name][workload] = library.differences?.[workload] ?? 'same';
  }
}
console.log('Each request in DynamoDB Local, beside the hand-written one');
console.table(verdicts);
process.exit(0);
