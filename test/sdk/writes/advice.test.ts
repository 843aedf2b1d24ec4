// The advice of a message works when it is followed from the call that raised it.

import assert from 'node:assert/strict';
import { L, mergePatch, N, S, SS } from 'dynamodb-xspec';
import { transactWrite, validated, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { z } from 'zod';
import { byUserAndId, testOnApp } from '../../support/app.js';
import { times } from '../../support/expect.js';

const key = { user: 'ada', id: '1' };
/** Resolves to the error, whose message has to match. */
const advised = (advice, promise) =>
  promise.then(
    () => assert.fail(`expected ${advice}`),
    (error) => assert.match(error.message, advice) ?? error,
  );

testOnApp('an item is moved by a transaction', async ({ start, all }) => {
  const orders = byUserAndId(start());
  const order = await orders.create({ ...key, n: 1 });
  for (const action of [S('id').set('2'), S('sk').set('ORDER#2')])
    await advised(/tx\.delete.*tx\.create/, orders.update(key, action));
  await transactWrite([orders.tx.delete(key), orders.tx.create({ ...order, id: '2' })]);
  assert.deepEqual(await all('sk', 'n'), [{ sk: 'ORDER#2', n: 1 }]);
});

testOnApp('a missing parent is made by what its route has', async ({ start }) => {
  const orders = byUserAndId(start());
  await orders.create(key);
  await advised(/tx\.patch/, transactWrite([orders.tx.update(key, N('a.n').set(1))]));
  await transactWrite([orders.tx.patch(key, { a: { n: 1 } })]);
  await advised(/createParents/, orders.update(key, N('b.n').set(1)));
  const { a, b } = await orders.update(key, N('b.n').set(1), { createParents: true });
  assert.deepEqual([a, b], [{ n: 1 }, { n: 1 }]);
});

testOnApp('a range on an input goes through compose and the object of a query', async ({ start }) => {
  const composed = start().compose({ pk: 'USER#{user}', sk: 'ORDER#{id}' }).key('pk', 'sk');
  await composed.batchWrite({ put: [key, { ...key, id: '2' }] });
  const read = (orders, range) => orders.query({ user: 'ada' }, { range }).count();
  await advised(/compose\(\).*range on sk itself/, read(byUserAndId(start()), S('id').ge('1')));
  await advised(/\{ id: \{ ge/, read(composed, S('id').ge('1')));
  await advised(
    /\{ ge, lt \} in the object/,
    read(composed, S('sk').ge('ORDER#1').and(S('sk').lt('ORDER#2'))),
  );
  assert.equal(await composed.query({ user: 'ada', id: { ge: '1', lt: '2' } }).count(), 1);
});

testOnApp('a versioned item is replaced with the version that was read', async ({ start }) => {
  const orders = byUserAndId(start()).use(versioned('v'));
  await orders.create(key);
  const { item } = await advised(/put\(\) with the version that you read/, orders.create(key));
  assert.equal((await orders.put({ ...key, v: item.v })).v, 2);
});

testOnApp("a stream's record is found inside another service's event", async ({ raw }) => {
  const record = { dynamodb: { Keys: { pk: { S: 'a' }, sk: { S: 'b' } }, SequenceNumber: '1' } };
  const json = JSON.stringify(record);
  for (const event of [
    { detail: record },
    { body: json },
    { Sns: { Message: json } },
    { kinesis: { data: btoa(json) } },
  ]) {
    const { message } = await advised(/so pass /, raw.fromStream(event));
    const unwrapped = new Function(
      'event',
      'message',
      'record',
      `return ${message.split('so pass ')[1].slice(0, -1)}`,
    )(event, event, event);
    assert.deepEqual((await raw.fromStream(unwrapped)).key, { pk: 'a', sk: 'b' });
  }
});

testOnApp(
  'a bad entry of a batch has its position, and a stored value that fits no template its key',
  async ({ start, raw }) => {
    const items = start().key('pk', 'sk').compose({ g: '{n:2}' });
    const rows = times(60, (n) => ({ pk: 'p', sk: n === 17 ? '' : `${n}` }));
    for (const call of [
      () => items.batchWrite({ put: rows }),
      () => items.batchWrite({ delete: rows }),
      () => items.batchGet(rows),
    ])
      assert.equal((await advised(/entry 17 /, call())).position, 17);
    await raw.put({ ...rows[0], n: -1 });
    assert.deepEqual(
      (
        await advised(
          /put n into g/,
          items.modify(rows[0], () => {}),
        )
      ).key,
      rows[0],
    );
  },
);

testOnApp(
  'members are added to a set and deleted from it by two updates, or by modify',
  async ({ start }) => {
    const orders = byUserAndId(start());
    await orders.create({ ...key, tags: new Set(['a']) });
    const actions = [SS('tags').append('c'), SS('tags').delete('a')];
    await advised(/two updates.*modify/, orders.update(key, actions));
    for (const action of actions) await orders.update(key, action);
    assert.deepEqual((await orders.get(key)).tags, new Set(['c']));
  },
);

testOnApp('the item from before a patch comes from update', async ({ start }) => {
  const orders = byUserAndId(start());
  await orders.create({ ...key, n: 1 });
  await advised(/update\(key, mergePatch\(patch\)/, orders.patch(key, { n: 2 }, { returnValues: 'ALL_OLD' }));
  assert.equal((await orders.update(key, mergePatch({ n: 2 }), { returnValues: 'ALL_OLD' })).n, 1);
});

testOnApp('an item is created and queried by the inputs of its key', async ({ start }) => {
  const orders = byUserAndId(start());
  const upsert = (name) => [name, { n: 1 }, { upsert: true }];
  await advised(/name it by user and id/, orders.patch(...upsert(orders.keyOf(key))));
  await advised(/name it by user and id/, transactWrite([orders.tx.patch(...upsert(orders.keyOf(key)))]));
  await advised(/: id is missing\. Pass user and id\.$/, orders.get({ user: 'ada', id: undefined }));
  await orders.patch(...upsert(key));
  await advised(/query\(\{ user \}\)/, orders.query(S('user').eq('ada')).count());
  assert.equal(await orders.query({ user: 'ada' }).count(), 1);
});

testOnApp(
  'a range of a number that derive copies goes on the key attribute',
  async ({ start }) => {
    const items = start()
      .key('pk', 'sk')
      .derive('rank', ['n'], ({ n }) => n)
      .index('byRank', 'pk', 'rank');
    await items.put({ pk: 'p', sk: 's', n: 2 });
    const count = (range) => items.query({ pk: 'p', ...range }, { index: 'byRank' }).count();
    await advised(/\. Put the range on the key attribute rank itself\.$/, count({ n: { gt: 1 } }));
    assert.equal(await count({ rank: { gt: 1 } }), 1);
  },
  { byRank: { partition: ['pk'], sort: ['rank:N'] } },
);

testOnApp('an unknown field is named, and unread results say how to read them', async ({ raw }) => {
  const strict = raw.use(validated(z.strictObject({ pk: z.string(), sk: z.string() })));
  await advised(/: role is not a field of the schema/, strict.put({ pk: 'p', sk: 's', role: 'admin' }));
  assert.match(JSON.stringify({ found: raw.scan() }), /toArray\(\)/);
});

testOnApp('the advice for a slip with an operand works on the first use', async ({ raw }) => {
  const stored = { pk: 'a', sk: 'b' };
  const slip = async (call) => call();
  await raw.put({ ...stored, views: 1, topics: new Set(['a', 'b']) });
  await advised(
    /plus\(1\) or add\(1\)/,
    slip(() => N('views').set(N('views') + 1)),
  );
  await advised(
    /notExists\(\)\.or/,
    slip(() => N('uses').ifNotExists(0).lt(3)),
  );
  for (const several of [['a', 'b'], new Set(['a', 'b'])])
    await advised(
      /each value on its own/,
      slip(() => SS('topics').contains(several)),
    );
  await advised(
    /notExists\(\)/,
    slip(() => S('phone').eq(null)),
  );
  const condition = N('uses')
    .notExists()
    .or(N('uses').lt(3))
    .and(SS('topics').contains('a'))
    .and(SS('topics').contains('b'))
    .and(S('phone').notExists());
  assert.equal((await raw.update(stored, N('views').set(N('views').plus(1)), { condition })).views, 2);
  for (const path of ['lines[*].sku', 'lines[].sku'])
    assert.deepEqual(
      (
        await advised(
          /no wildcard/,
          slip(() => S(path)),
        )
      ).path,
      ['lines'],
    );
});

testOnApp("DynamoDB's refusal of an operand names the attributes that it could mean", async ({ raw }) => {
  const stored = { pk: 'a', sk: 'b' };
  await raw.put({ ...stored, text: '5', list: ['x'] });
  for (const [action, hint] of [
    [N('text').add(1), /calculates with text;/],
    [SS('list').append('y'), /calculates with list;/],
    [L('text').append('y'), /calculates with text;/],
    [N('n').set(N('n').plus(1)), /reads n; .*ifNotExists/],
  ]) {
    const actions = [S('other').set('x'), action];
    assert.equal((await advised(hint, raw.update(stored, actions))).name, 'ValidationException');
    await advised(hint, transactWrite([raw.tx.update(stored, actions)]));
  }
  const { text, n } = await raw.update(stored, [N('text').set(6), N('n').set(N('n').ifNotExists(0).plus(1))]);
  assert.deepEqual([text, n], [6, 1]);
});

testOnApp('an item that does not fit its schema is read, repaired or converted', async ({ raw, start }) => {
  const stored = { pk: 'a', sk: 'b' };
  const keyed = (schema, converters = {}) =>
    start().convert(converters).key('pk', 'sk').use(validated(schema));
  const keys = { pk: z.string(), sk: z.string() };
  await advised(
    /read back as a number.*decode: BigInt/,
    keyed(z.object({ revision: z.bigint() })).put({ ...stored, revision: 5n }),
  );
  const converted = keyed(z.object({ revision: z.coerce.bigint() }), {
    revision: { encode: (n) => n, decode: BigInt },
  });
  await converted.put({ ...stored, revision: 5n });
  assert.equal((await converted.get(stored)).revision, 5n);

  await advised(/loose schema/, keyed(z.strictObject(keys)).get(stored));
  assert.equal((await keyed(z.looseObject(keys)).get(stored)).revision, 5);

  const newer = keyed(z.object({ plan: z.string() }));
  await advised(
    /patch\(\).*without validated/,
    newer.modify(stored, (item) => ({ ...item, plan: 'free' })),
  );
  assert.equal((await raw.get(stored)).plan, undefined);
  assert.equal((await newer.patch(stored, { plan: 'free' })).plan, 'free');
});

testOnApp('an upsert by a converted input of the key takes its stored form', async ({ start, all }) => {
  const prefixed = { encode: (id) => `v1:${id}`, decode: (text) => text.replace(/^v1:/, '') };
  const orders = start().convert({ id: prefixed }).compose({ pk: 'U#{user}', sk: 'O#{id}' }).key('pk', 'sk');
  await advised(/encode\(value\)/, orders.patch(key, { n: 1 }, { upsert: true }));
  assert.equal(
    (await orders.patch({ ...key, id: prefixed.encode('1') }, { n: 1 }, { upsert: true })).id,
    '1',
  );
  assert.deepEqual(await all('sk'), [{ sk: 'O#v1:1' }]);
});

testOnApp(
  'an item from before its template gained a part leaves the index by null',
  async ({ raw, start }) => {
    const stored = { pk: 'a', sk: 'b' };
    await raw.put({ ...stored, status: 'open', g: 'open' });
    const tasks = start().key('pk', 'sk').compose({ g: '{status}#{due}' });
    await advised(/may hold due.*due: null/, tasks.patch(stored, { status: 'done' }));
    assert.deepEqual(await tasks.patch(stored, { status: 'done', due: null }), { ...stored, status: 'done' });
  },
);

testOnApp('a wide item under validated is patched once it has a version', async ({ raw, start }) => {
  const stored = { pk: 'a', sk: 'b' };
  await raw.put({ ...stored, ...Object.fromEntries(times(160, (i) => [`a${i}`, i])) });
  const wide = start()
    .key('pk', 'sk')
    .use(validated(z.object({})));
  assert.doesNotMatch((await advised(/versioned/, wide.patch(stored, { a0: 1 }))).message, /fewer/);
  assert.equal((await wide.use(versioned('v')).patch(stored, { a0: 1 })).a0, 1);
});

test.run();
