import assert from 'node:assert/strict';
import { N } from 'dynamodb-xspec';
import { collection, isoDate, isoDay, timestamps } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { testOnApp } from '../../support/app.js';

const DAYS = ['2025-12-31', '2026-01-01', '2026-01-15', '2026-02-01'];

test('isoDay converts midnight UTC of the years 0000 to 9999, and nothing else', () => {
  for (const day of ['0000-01-01', '0099-12-31', '1969-12-31', '2024-02-29', '9999-12-31']) {
    assert.deepEqual(isoDay.decode(day), new Date(`${day}T00:00:00Z`));
    assert.equal(isoDay.encode(isoDay.decode(day)), day);
  }
  for (const time of ['2026-01-14T23:00:00Z', '2026-01-15T00:00:00.001Z', '+010000-01-01', '-000001-01-01'])
    assert.throws(() => isoDay.encode(new Date(time)), { code: 'invalid-value', message: /Date\.UTC/ });
  for (const other of [new Date(Number.NaN), '2026-01-15', 0])
    assert.throws(() => isoDay.encode(other), { code: 'invalid-value' });
  for (const other of ['2026-02-30', '2026-1-5', '2026-01-15\n', '2026-01-15T00:00:00.000Z', '', 20260115])
    assert.throws(() => isoDay.decode(other), { code: 'invalid-value' });
});

testOnApp('a day works in keys and ranges, stored on its own or composed', async ({ start, raw }) => {
  const plain = start().convert({ sk: isoDay }).key('pk', 'sk');
  const composed = start()
    .convert({ day: isoDay })
    .compose({ sk: 'D#{day}#X' })
    .key('pk', 'sk')
    .only('type', 'day');
  for (const [pk, items, name] of [
    ['plain', plain, 'sk'],
    ['composed', composed, 'day'],
  ]) {
    await items.batchWrite({ put: DAYS.map((day) => ({ pk, type: 'day', [name]: new Date(day) })) });
    for (const day of [DAYS[1], new Date(DAYS[1])])
      assert.deepEqual((await items.update({ pk, [name]: day }, N('n').add(1)))[name], new Date(DAYS[1]));
    const days = async (range) =>
      (await items.query({ pk, [name]: range }).toArray()).map((item) => isoDay.encode(item[name]));
    assert.deepEqual(await days({ ge: new Date(DAYS[1]), le: new Date(DAYS[2]) }), DAYS.slice(1, 3));
    assert.deepEqual(await days({ gt: DAYS[1], lt: DAYS[3] }), [DAYS[2]]);
    assert.deepEqual(await days({ ge: '2026-01', lt: '2026-02' }), DAYS.slice(1, 3));
    assert.deepEqual(await days({ beginsWith: '2026-01-1' }), [DAYS[2]]);
    for (const bound of ['2026-01-15T00:00:00Z', '2026-13', '2026-02-3', 'undefined', 5])
      await assert.rejects(days({ ge: bound }), { code: 'invalid-key-condition', message: /midnight UTC/ });
    await assert.rejects(days({ ge: new Date(1) }), { code: 'invalid-value', message: /midnight UTC/ });
  }
  assert.equal(
    await collection({ composed })
      .query({ pk: 'composed', day: { le: new Date(DAYS[1]) } })
      .count(),
    2,
  );
  assert.equal((await raw.query({ pk: 'plain' }).first()).sk, DAYS[0]);
});

testOnApp('another time is neither written nor read as a day', async ({ start, raw }) => {
  const key = { pk: 'a', sk: 'b' };
  const items = start().convert({ day: isoDay }).key('pk', 'sk');
  await raw.put({ ...key, day: '2026-01-15T00:00:00.000Z' });
  await assert.rejects(items.get(key), { code: 'invalid-item', path: ['day'], stored: true });
  const day = new Date('2026-01-15T00:00:00+01:00');
  for (const write of [() => items.put({ ...key, day }), () => items.patch(key, { day })])
    await assert.rejects(write(), { code: 'invalid-value', path: ['day'], message: /Date\.UTC/ });
  for (const names of [
    ['day', 'updatedAt'],
    ['createdAt', 'day'],
  ])
    assert.throws(() => items.use(timestamps(...names)), { code: 'invalid-value', path: ['day'] });
});

testOnApp('a day as the key of a new item under isoDate is answered with isoDay', async ({ start, all }) => {
  const count = (converter) =>
    start().convert({ sk: converter }).key('pk', 'sk').update({ pk: 'a', sk: DAYS[1] }, N('n').add(1));
  await assert.rejects(count(isoDate), { code: 'invalid-key', message: /isoDay/ });
  await count(isoDay);
  assert.deepEqual(await all(), [{ pk: 'a', sk: DAYS[1], n: 1 }]);
});

test.run();
