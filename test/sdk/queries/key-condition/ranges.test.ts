// Queries by the first inputs of a composed sort key, and by ranges.
import assert from 'node:assert/strict';
import { S } from 'dynamodb-xspec';
import { isoDate } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { testOnApp } from '../../../support/app.js';
import { bytes, rejected, times } from '../../../support/expect.js';
import { fixture } from '../../../support/tables.js';

const day = (n) => new Date(Date.UTC(2026, 0, n));
const user = 'ada';

function withOrders(name, run) {
  testOnApp(
    name,
    async (app) => {
      const orders = app
        .start()
        .convert({ at: isoDate })
        .compose({ pk: 'USER#{user}', sk: 'ORDER#{at}#{id}', g: 'ORDER#{status}#{cents:4}#{n}' })
        .key('pk', 'sk')
        .index('byStatus', 'pk', 'g');
      await orders.batchWrite({
        put: times(6, (i) => ({
          user,
          id: `${i}`,
          at: day(i + 1),
          status: i < 5 ? 'open' : 'opened',
          cents: i * 10,
          n: 1,
        })),
      });
      await app.raw.batchWrite({
        put: ['INVOICE#1', 'ORDERS', 'PROFILE'].map((sk) => ({ pk: 'USER#ada', sk, g: sk })),
      });
      /** The ids that a query gives, and how many items it read. */
      async function found(key, options = {}) {
        let [ids, read] = ['', 0];
        for await (const page of orders.query(key, options).pages()) {
          ids += page.items.map(({ id }) => id).join('');
          read += page.scannedCount;
        }
        return [ids, read];
      }
      await run({ ...app, orders, found });
    },
    { byStatus: { partition: ['pk'], sort: ['g'] } },
  );
}
const index = 'byStatus';

withOrders('a query reads only what begins with the known start of its sort key', async ({ found }) => {
  assert.deepEqual(await found({ user }), ['012345', 6]);
  assert.deepEqual(await found({ pk: 'USER#ada' }), ['012345', 6]);
  assert.deepEqual(await found({ user, at: day(2) }), ['1', 1]);
  assert.deepEqual(await found({ user, at: day(2), id: '1' }), ['1', 1]);
  assert.deepEqual(await found({ user, status: 'open' }, { index }), ['01234', 5]);
  assert.deepEqual(await found({ user, at: { ge: undefined } }), ['012345', 6]);
});

withOrders(
  'a range reads no more than it gives, apart from an edge that DynamoDB cannot leave out',
  async ({ found }) => {
    assert.deepEqual(await found({ user, at: { ge: day(2), lt: day(4) } }), ['12', 2]);
    assert.deepEqual(await found({ user, at: { le: day(2) } }, { descending: true }), ['10', 2]);
    assert.deepEqual(await found({ user, at: { gt: day(4) } }), ['45', 3]);
    assert.deepEqual(await found({ user, at: { beginsWith: '2026-01-03' } }), ['2', 1]);
    assert.deepEqual(await found({ user, status: 'open', cents: { gt: 10, lt: 40 } }, { index }), ['23', 2]);
    assert.deepEqual(await found({ user, status: 'open', cents: { gt: -5.5, le: 10.5 } }, { index }), [
      '01',
      2,
    ]);
    assert.deepEqual(await found({ user, status: 'open', cents: { ge: 39.5, lt: 1e9 } }, { index }), [
      '4',
      1,
    ]);
  },
);

withOrders('a range of the stored key stays inside the known start', async ({ found }) => {
  assert.deepEqual(await found({ user }, { range: S('sk').gt('ORDER#2026-01-05') }), ['45', 2]);
  assert.deepEqual(await found({ user }, { range: S('sk').beginsWith('O') }), ['012345', 6]);
  assert.deepEqual(await found({ user, sk: { lt: 'ORDER#2026-01-02' } }), ['0', 1]);
  assert.deepEqual(
    await found({ user, status: 'open' }, { index, range: S('g').between('A', 'ORDER#open#0011') }),
    ['01', 2],
  );
  assert.deepEqual(await found({ user }, { range: S('sk').eq('PROFILE') }), ['', 0]);
  assert.deepEqual(await found({ user }, { range: S('sk').eq(`ORDER#${day(1).toISOString()}#0`) }), ['0', 1]);
});

withOrders('a range that holds nothing sends nothing', async ({ orders, requests }) => {
  for (const at of [
    { ge: day(3), le: day(2) },
    { ge: day(2), lt: day(2) },
  ]) {
    const results = orders.query({ user, at });
    assert.equal(
      await requests(async () =>
        assert.deepEqual(
          [await results.page(), await results.count()],
          [{ items: [], cursor: undefined }, 0],
        ),
      ),
      '',
    );
  }
});

withOrders('a range or an input that the key cannot serve is refused', async ({ orders, requests }) => {
  const byFunction = orders.derive('d', ['id'], ({ id }) => id).index('byFunction', 'pk', 'd');
  const queries = [
    [{ user, id: '1' }],
    [{ user, at: { ge: day(1) }, id: '1' }],
    [{ user, at: null }],
    [{ user: { ge: 'a' } }],
    [{ user, status: 'open', cents: 1, n: { gt: 1 } }, { index }],
    [{ user, status: 'open', cents: { beginsWith: '0' } }, { index }],
    [{ user, at: { ge: day(1) } }, { range: S('sk').lt('x') }],
    [{ user, at: { ge: day(1) }, sk: { lt: 'x' } }],
    [{ user, sk: { lt: 1 } }],
    [{ user }, { range: S('at').lt('x') }],
    [{ user }, { range: S('sk').ne('x') }],
    [{ user, id: { gt: '1' } }, { index: 'byFunction' }],
    ...[
      { gte: 'a' },
      { gt: 'a', ge: 'a' },
      { beginsWith: 'a', lt: 'b' },
      { gt: null },
      { gt: 'a', lt: 1 },
    ].map((status) => [{ user, status }, { index }]),
  ];
  for (const [key, options] of queries) {
    assert.equal(
      await requests(() => rejected('invalid-key-condition', byFunction.query(key, options).toArray())),
      '',
    );
  }
});

testOnApp('under lowerCase, inputs and bounds are searched in lower case', async ({ start }) => {
  const cities = start().compose({ pk: 'ALL', sk: 'In#{land}#{city}' }, { lowerCase: true }).key('pk', 'sk');
  await cities.batchWrite({
    put: [
      { land: 'NO', city: 'Oslo' },
      { land: 'no', city: 'bergen' },
      { land: 'ΕΛΛΑΣ', city: 'Αθήνα' },
    ],
  });
  const found = async (key) => (await cities.query(key).toArray()).map(({ city }) => city);
  assert.deepEqual(await found({ land: 'No', city: { gt: 'C' } }), ['Oslo']);
  assert.deepEqual(await found({ land: 'ΕΛΛΑΣ' }), ['Αθήνα']);
  await rejected('invalid-key-condition', found({ land: { beginsWith: 'ΕΛΛΑΣ' } }));
});

test('a plain sort key takes a range of numbers, binaries or dates', async () => {
  const { open } = fixture('low-level client');
  for (const [type, value] of [
    ['N', (n) => n],
    ['B', (n) => bytes(1, n)],
    ['S', (n) => `${n}`],
  ]) {
    const items = await open(['pk', `sk:${type}`]);
    await items.batchWrite({ put: times(5, (n) => ({ pk: 'a', sk: value(n), n })) });
    const found = async (sk) => (await items.query({ pk: 'a', sk }).toArray()).map(({ n }) => n).join('');
    assert.deepEqual(
      [
        await found({ gt: value(1), lt: value(4) }),
        await found({ ge: value(3) }),
        await found({ lt: value(1) }),
      ],
      ['23', '34', '0'],
    );
    assert.equal(await items.query({ pk: 'a', sk: { ge: value(1), lt: value(3) } }).count(), 2);
    if (type !== 'N') assert.equal(await found({ beginsWith: value(2) }), '2');
  }
});

testOnApp(
  'a range follows the equal attributes of a sort key that has several',
  async ({ start }) => {
    const events = start().convert({ at: isoDate }).key('pk', 'sk').index('byTime', 'pk', ['kind', 'at']);
    await events.batchWrite({
      put: times(6, (i) => ({ pk: 'a', sk: `${i}`, kind: `${i % 2}`, at: day(i + 1) })),
    });
    const found = await events
      .query({ pk: 'a', kind: '0', at: { gt: day(1), le: day(5) } }, { index: 'byTime' })
      .toArray();
    assert.deepEqual(
      found.map(({ sk }) => sk),
      ['2', '4'],
    );
  },
  { byTime: { partition: ['pk'], sort: ['kind', 'at'] } },
);

testOnApp('a cursor at the very end of a range gives nothing more', async ({ raw }) => {
  await raw.batchWrite({ put: ['a', 'b'].map((sk) => ({ pk: '1', sk })) });
  for (const [sk, descending] of [
    ['b', false],
    ['a', true],
  ]) {
    const read = (cursor = undefined) =>
      raw.query(S('pk').eq('1').and(S('sk').between('a', 'b')), { descending, cursor });
    assert.deepEqual(await read(read().cursorAt({ pk: '1', sk })).page(), { items: [], cursor: undefined });
  }
});

withOrders('toArray, which gives no cursor, reads no item past its limit', async ({ orders, state }) => {
  assert.equal((await orders.query({ user }, { limit: 2 }).toArray()).length, 2);
  assert.equal(state.sent.at(-1).Limit, 2);
});

testOnApp('an object is no range where the function of derive reads it as a map', async ({ start }) => {
  for (const compute of [({ ages }) => `${ages.ge}-${ages.lt}`, ({ ages }) => JSON.stringify(ages)]) {
    const groups = start().derive('pk', ['ages'], compute).key('pk', 'sk');
    const group = await groups.put({ ages: { ge: 18, lt: 30 }, sk: 'a' });
    assert.deepEqual(await groups.query({ ages: { ge: 18, lt: 30 } }).toArray(), [group]);
  }
});

/** Two tables whose sort key is the date `at`: as it is, and as a part that is not the last. */
const datedTables = (start) => [
  [start().convert({ sk: isoDate }).key('pk', 'sk'), 'sk', (text) => ({ pk: 'plain', sk: text })],
  [
    start().convert({ at: isoDate }).compose({ sk: 'E#{at}#{id}' }).key('pk', 'sk'),
    'at',
    (text) => ({ pk: 'composed', sk: `E#${text}#1`, at: text, id: '1' }),
  ],
];

testOnApp('a bound of a date goes by its time, however it is spelt', async ({ start, raw }) => {
  const texts = [
    '2025-12-31T23:59:59.999Z',
    '2026-01-01T00:00:00.000Z',
    '2026-01-01T00:00:00.500Z',
    '2026-01-01T00:00:00Z',
  ];
  for (const [items, name, stored] of datedTables(start)) {
    await raw.batchWrite({ put: texts.map((text, n) => ({ ...stored(text), n })) });
    const query = (range) => items.query({ pk: stored('').pk, [name]: range });
    const found = async (range) => (await query(range).toArray()).map(({ n }) => n).join('');
    const [utc, offset, last] = ['2026-01-01T00:00:00Z', '2026-01-01T02:00:00+02:00', new Date(8.64e15)];
    for (const [range, expected] of [
      [{ ge: utc }, '123'],
      [{ gt: utc }, '2'],
      [{ le: utc }, '013'],
      [{ lt: utc }, '0'],
      [{ ge: utc, le: utc }, '13'],
      [{ ge: offset, le: offset }, '1'],
      [{ ge: '2026-01' }, '123'],
      [{ le: '2026-01' }, '0'],
      [{ le: last }, '0123'],
      [{ ge: utc, lt: last }, '123'],
      [{}, '0123'],
    ])
      assert.equal(await found(range), expected, `${name} ${JSON.stringify(range)}`);
    await rejected('invalid-key-condition', query({ ge: last }).first());
  }
});

testOnApp(
  'the option range means the same as a range in the object, on a constant sort key',
  async ({ start }) => {
    const users = start().compose({ pk: '{user}', sk: 'PROFILE' }).key('pk', 'sk');
    await users.put({ user: 'ada' });
    for (const [bound, count] of [
      ['A', 1],
      ['Q', 0],
    ]) {
      const reads = [
        users.query({ user: 'ada' }, { range: S('sk').ge(bound) }),
        users.query({ user: 'ada', sk: { ge: bound } }),
      ];
      assert.deepEqual(await Promise.all(reads.map((read) => read.count())), [count, count]);
    }
  },
);

testOnApp(
  'nothing is read after the key that is the prefix of a descending query',
  async ({ raw, requests }) => {
    const account = await raw.put({ pk: 'p', sk: 'ACCOUNT' });
    const query = (cursor) =>
      raw.query({ pk: 'p', sk: { beginsWith: 'ACCOUNT' } }, { descending: true, cursor });
    const resume = async () =>
      assert.deepEqual(await query(query().cursorAt(account)).page(), { items: [], cursor: undefined });
    assert.equal(await requests(resume), '');
  },
);

testOnApp(
  'a part that is longer than any key finds nothing, and sends nothing',
  async ({ start, requests }) => {
    const items = start().compose({ sk: '{a}#{b}#{c}' }).key('pk', 'sk');
    const read = items.query({ pk: 'p', a: 'x'.repeat(100_000), b: { le: 'y'.repeat(1000) } });
    assert.equal(await requests(async () => assert.equal(await read.count(), 0)), '');
  },
);

testOnApp(
  'eq finds one value, and nothing that a client sends turns it into a range',
  async ({ start, requests }) => {
    for (const [resets, name] of [
      [start(), 'sk'],
      [start().compose({ sk: 'R#{token}' }), 'token'],
      [start().compose({ sk: 'S#{token}#{pk}' }), 'token'],
      [start().derive('sk', ['token'], ({ token }) => JSON.stringify([token])), 'token'],
    ].map(([unkeyed, name]) => [unkeyed.key('pk', 'sk'), name])) {
      const [wanted] = await Promise.all(['a', 'ab'].map((token) => resets.put({ pk: 'p', [name]: token })));
      const find = (range) => resets.query({ pk: 'p', [name]: range }).toArray();
      assert.deepEqual([await find({ eq: 'a' }), await find({ eq: 'b' })], [[wanted], []]);
      for (const eq of [{ gt: '' }, { eq: 'a' }, {}, ['a'], null, undefined, new Set()])
        assert.equal(await requests(() => rejected('invalid-key-condition', find({ eq }))), '');
      await rejected('invalid-key-condition', find({ eq: 'a', lt: 'b' }));
    }
  },
);

testOnApp('eq takes a converted value, and stands for any part of the key', async ({ start }) => {
  const events = start().convert({ at: isoDate }).compose({ pk: '{user}', sk: '{at}#{n}' }).key('pk', 'sk');
  const event = await events.put({ user: 'ada', at: new Date(0), n: 1 });
  assert.deepEqual(
    await events.query({ user: { eq: 'ada' }, at: { eq: new Date(0) }, n: { eq: 1 } }).toArray(),
    [event],
  );
});

test.run();
