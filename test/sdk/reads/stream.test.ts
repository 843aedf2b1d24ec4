import assert from 'node:assert/strict';
import { isoDate, table, validated } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { z } from 'zod';
import { client, createTable } from '../../support/dynamo.js';
import { bytes, refused, rejected } from '../../support/expect.js';
import { openStream } from '../../support/streams.js';

for (const view of ['KEYS_ONLY', 'OLD_IMAGE', 'NEW_IMAGE', 'NEW_AND_OLD_IMAGES']) {
  test(`a record of the view ${view} has its key as it is stored`, async () => {
    const name = await createTable(['id:B', 'at']);
    const records = await openStream(name, view);
    const key = { id: bytes(0, 255), at: '2026-01-01T10:00:00Z' };
    const plain = table(client, name).key('id', 'at');
    await plain.put({ ...key, type: 'other' });
    await plain.delete(key);
    const dated = table(client, name).convert({ at: isoDate }).key('id', 'at').only('type', 'own');
    const changes = await Promise.all((await records()).map(dated.fromStream));
    assert.deepEqual(
      changes.map(({ changed, ...fields }) => fields),
      [0, 1].map(() => ({ key, expired: false, before: undefined, after: undefined })),
    );
    if (view === 'KEYS_ONLY') refused('invalid-item', () => changes[0].changed('type'));
  });
}

const items = table(client, 'items', { numbers: 'rounded' }).key('id');
const Keys = { id: { S: '1' } };

test('only a removal by the TTL has expired, and shows the item as it was', async () => {
  const removal = { eventName: 'REMOVE', dynamodb: { Keys, OldImage: { ...Keys, ttl: { N: '1' } } } };
  const read = (userIdentity) => items.expiring('ttl').fromStream({ ...removal, userIdentity });
  const { expired, before } = await read({ type: 'Service', principalId: 'dynamodb.amazonaws.com' });
  assert.deepEqual([expired, before], [true, { id: '1', ttl: 1 }]);
  assert.equal((await read({ Type: 'Service', PrincipalId: 'dynamodb.amazonaws.com' })).expired, true);
  for (const other of [undefined, null, { type: 'Service', principalId: 'other' }]) {
    assert.equal((await read(other)).expired, false);
  }
});

test('a key keeps all its digits, and comes from an image where the record has no other', async () => {
  const { key } = await items.fromStream({
    dynamodb: { NewImage: { id: { N: '0.12345678901234567891' }, a: { S: 'a' } } },
  });
  assert.deepEqual([Object.keys(key), `${key.id}`], [['id'], '0.12345678901234567891']);
});

test('the binaries of a record from Kinesis are decoded twice, at any depth', async () => {
  const twice = (...values) => btoa(Buffer.from(values).toString('base64'));
  const id = { B: twice(1, 2) };
  const NewImage = { id, text: { S: 'AQI=' }, m: { M: { l: { L: [{ BS: [twice(255)] }, { B: '' }] } } } };
  const record = {
    eventName: 'INSERT',
    userIdentity: null,
    recordFormat: 'application/json',
    tableName: 'items',
    dynamodb: { Keys: { id }, NewImage },
  };
  const untouched = structuredClone(record);
  const { key, after, changed } = await items.fromStream(record);
  assert.deepEqual(key, { id: bytes(1, 2) });
  assert.deepEqual(after, { ...key, text: 'AQI=', m: { l: [new Set([bytes(255)]), bytes()] } });
  assert.deepEqual([changed('m'), record], [true, untouched]);
});

test('a record that has been unmarshalled, whole or in part, is refused as such', async () => {
  for (const dynamodb of [
    { Keys: { id: '1' } },
    { Keys, NewImage: { id: 1 } },
    { OldImage: { id: bytes(1) } },
  ]) {
    assert.match(
      (await rejected('invalid-item', items.fromStream({ dynamodb }))).message,
      /Pass the raw record/,
    );
  }
});

test('validated lets the record of a repair pass, and not that of the damage', async () => {
  const checked = items.use(validated(z.object({ n: z.number() })));
  const [bad, good] = [{ S: 'one' }, { N: '1' }].map((n) => ({ ...Keys, n }));
  const { before, after } = await checked.fromStream({ dynamodb: { OldImage: bad, NewImage: good } });
  assert.deepEqual([before.n, after.n], ['one', 1]);
  await rejected('invalid-item', checked.fromStream({ dynamodb: { OldImage: good, NewImage: bad } }));
});

test.run();
