// ElectroDB and compose write, update and find each other's items.
import assert from 'node:assert/strict';
import { table } from 'dynamodb-xspec/sdk';
import { Entity } from 'electrodb';
import { test } from 'uvu';
import { client, createTable, documentClient } from '../../../support/dynamo.js';

const name = await createTable(['pk', 'sk'], { gsi1: { partition: ['gsi1pk'], sort: ['gsi1sk'] } });
const string = { type: 'string' };
const theirs = new Entity(
  {
    model: { service: 'shop', entity: 'order', version: '1' },
    attributes: {
      user: string,
      id: string,
      shop: string,
      status: string,
      cents: { type: 'number', padding: { length: 6, char: '0' } },
      tags: { type: 'set', items: 'string' },
    },
    indexes: {
      byUser: {
        collection: 'account',
        pk: { field: 'pk', composite: ['user'] },
        sk: { field: 'sk', composite: ['id'] },
      },
      byShop: {
        index: 'gsi1',
        pk: { field: 'gsi1pk', composite: ['shop'] },
        sk: { field: 'gsi1sk', composite: ['status', 'cents'] },
      },
    },
  },
  { table: name, client: documentClient },
);
const ours = table(client, name)
  .compose(
    {
      pk: '$shop#user_{user}',
      sk: '$account#order_1#id_{id}',
      gsi1pk: '$shop#shop_{shop}',
      gsi1sk: '$order_1#status_{status}#cents_{cents:6}',
    },
    { lowerCase: true },
  )
  .derive('__edb_v__', [], () => '1')
  .key('pk', 'sk')
  .index('gsi1', 'gsi1pk', 'gsi1sk')
  .only('__edb_e__', 'order')
  .defaults({ __edb_e__: 'order' })
  .hideDerived();
const raw = table(client, name).key('pk', 'sk');

const key = { user: 'Åda', id: 'A1' };
const order = { ...key, shop: 'Oslo', status: 'Open', cents: 450 };
const WRITERS = [
  {
    create: () => theirs.create({ ...order, tags: ['tea'] }).go(),
    pay: () => theirs.patch(key).set({ status: 'Paid', cents: 1200 }).go(),
    remove: () => theirs.remove(key).go(),
  },
  {
    create: () => ours.create({ ...order, tags: new Set(['tea']) }),
    pay: () => ours.patch(key, { status: 'Paid', cents: 1200 }),
    remove: () => ours.delete(key, { mustExist: true }),
  },
];

test('whichever of the two creates an item and updates it, the same is stored, and both find it', async () => {
  const histories = [];
  for (const [creator, updater] of WRITERS.flatMap((first) => WRITERS.map((second) => [first, second]))) {
    await creator.create();
    const created = await raw.scan().toArray();
    await updater.pay();
    histories.push([created, await raw.scan().toArray()]);

    const paid = { ...order, status: 'Paid', cents: 1200 };
    const { data } = await theirs.query.byShop({ shop: 'OSLO', status: 'paid' }).gt({ cents: 1000 }).go();
    assert.deepEqual(data, [{ ...paid, tags: ['tea'] }]);
    const found = await ours
      .query({ shop: 'OSLO', status: 'paid', cents: { gt: 1000 } }, { index: 'gsi1' })
      .toArray();
    assert.deepEqual(found, [{ ...paid, tags: new Set(['tea']), __edb_e__: 'order' }]);
    await updater.remove();
  }
  for (const history of histories) assert.deepEqual(history, histories[0]);
});

test.run();
