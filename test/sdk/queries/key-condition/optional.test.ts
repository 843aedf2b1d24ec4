// Ranges and cursors that come from a request's optional parameters.
import assert from 'node:assert/strict';
import { S } from 'dynamodb-xspec';
import { collection, isoDate, table } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { testOnApp } from '../../../support/app.js';

const sortKeys = async (results) => (await results.toArray()).map(({ sk }) => sk);

testOnApp('a bound to the second goes by that second, in its own spelling too', async ({ raw, start }) => {
  const second = '2026-01-15T10:00:00';
  const times = ['2026-01-15T09:59:59.999Z', second, `${second}.000Z`, `${second}.001Z`];
  await raw.batchWrite({
    put: times.flatMap((at, n) => [
      { pk: 'plain', sk: at, n },
      { pk: 'composed', sk: `${at}#x`, at, n },
    ]),
  });
  const plain = start().convert({ sk: isoDate }).key('pk', 'sk');
  const composed = start().convert({ at: isoDate }).compose({ sk: '{at}#{id}' }).key('pk', 'sk');
  for (const [items, pk, name] of [
    [plain, 'plain', 'sk'],
    [composed, 'composed', 'at'],
  ]) {
    const found = async (range) =>
      (await items.query({ pk, [name]: range }).toArray()).map(({ n }) => n).join('');
    const ranges = [
      { le: second },
      { gt: second },
      { lt: second },
      { ge: second },
      { ge: second, le: second },
    ];
    assert.deepEqual(await Promise.all(ranges.map(found)), ['012', '3', '0', '123', '12']);
  }
});

test.run();
