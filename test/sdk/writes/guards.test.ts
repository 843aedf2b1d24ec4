// The guards that a table adds have to fit wherever the write itself does.
import assert from 'node:assert/strict';
import { and, N, S } from 'dynamodb-xspec';
import { transactWrite, validated, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { z } from 'zod';
import { testOnApp } from '../../support/app.js';
import { rejected, times } from '../../support/expect.js';

const key = { pk: 'p', sk: 's' };
const entries = (count, value) => Object.fromEntries(times(count, (i) => [`e${i}`, value]));
const anything = validated(z.looseObject({}));
const copying = { encode: (item) => ({ ...item }), decode: (item) => ({ ...item }) };

testOnApp('a wide nested write is made, whichever of its maps exist', async ({ raw }) => {
  for (const [count, existing] of [
    [70, 0],
    [220, 0],
    [220, 110],
    [220, 220],
  ]) {
    const patch = { m: entries(count, { n: 1 }) };
    const actions = times(count, (i) => N(['m', `e${i}`, 'n']).set(1));
    for (const write of [
      () => raw.patch(key, patch),
      () => raw.codec(copying).patch(key, patch),
      () => raw.use(anything).patch(key, patch),
      () => raw.update(key, actions, { createParents: true }),
      () => transactWrite([raw.tx.patch(key, patch)]),
    ]) {
      await raw.put({ ...key, m: entries(existing, { old: 1 }) });
      await write();
      assert.deepEqual((await raw.get(key)).m, { ...patch.m, ...entries(existing, { old: 1, n: 1 }) });
    }
  }
});

testOnApp('a guard on the whole parent still overwrites nobody', async ({ raw, state }) => {
  await raw.put({ ...key, m: {} });
  state.intercept = async (input, next) => {
    if (!input.UpdateExpression) return next(input);
    state.intercept = undefined;
    await raw.patch(key, { m: { e0: { theirs: 1 } } });
    return next(input);
  };
  assert.deepEqual((await raw.patch(key, { m: entries(200, { n: 1 }) })).m.e0, { theirs: 1, n: 1 });
});

testOnApp(
  'many top-level maps need no guard if they exist, and else a missing item or a version',
  async ({ raw }) => {
    const patch = entries(200, { n: 1 });
    assert.deepEqual(await raw.patch(key, patch, { upsert: true }), { ...key, ...patch });
    assert.deepEqual(await raw.patch(key, entries(200, { n: 2 })), { ...key, ...entries(200, { n: 2 }) });
    await raw.put(key);
    assert.match(
      (await rejected('limit-exceeded', raw.patch(key, patch))).message,
      /^Cannot guard .*versioned/,
    );
    assert.deepEqual(await raw.use(versioned('v')).patch(key, patch), { ...key, ...patch, v: 1 });
  },
);

testOnApp(
  "a condition that is too long only with the table's guards is not blamed alone",
  async ({ raw }) => {
    const condition = and(...times(150, (i) => N(`a${i}`).ne(1)));
    await raw.update(key, N('n').add(1), { condition });
    const error = await rejected(
      'limit-exceeded',
      raw.update(key, N('n').add(1), { condition, mustExist: true }),
    );
    assert.match(error.message, /the guards that the table adds/);
  },
);

testOnApp(
  'the guards count in the size of a transaction, and a version makes them small',
  async ({ raw }) => {
    const keys = times(11, (i) => ({ pk: 'p', sk: `${i}` }));
    await raw.batchWrite({ put: keys.map((each) => ({ ...each, blob: 'x'.repeat(390_000) })) });
    const flag = (items) => transactWrite(keys.map((each) => items.tx.patch(each, { flag: true })));
    assert.match((await rejected('limit-exceeded', flag(raw.use(anything)))).message, /versioned/);
    await flag(raw.use(versioned('v'), anything));
    assert.equal(await raw.scan({ filter: S('flag').exists() }).count(), 11);
  },
);

testOnApp(
  'a write that makes a known item too large says so, and none blames a missing map',
  async ({ raw }) => {
    const text = 'x'.repeat(250_000);
    await raw.put({ ...key, text, m: {} });
    for (const write of [
      () => raw.modify(key, (item) => ({ ...item, more: text })),
      () => raw.patch(key, { absent: { text } }),
      () => raw.use(anything).patch(key, { more: text }),
      () => raw.codec(copying).patch(key, { more: text }),
      () => transactWrite([raw.tx.patch(key, { m: { text } })]),
    ])
      await rejected('limit-exceeded', write());
    const nested = S('m.text').set(text);
    for (const write of [() => raw.update(key, nested), () => transactWrite([raw.tx.update(key, nested)])])
      await assert.rejects(write(), ({ message }) => !/missing/.test(message));
  },
);

testOnApp(
  'a patch of a top-level __proto__ is refused before anything is sent',
  async ({ raw, requests }) => {
    await raw.put(key);
    const writes = [
      ...['1', '{"a":1}'].map((json) => () => raw.patch(key, JSON.parse(`{"__proto__":${json}}`))),
      () => raw.update(key, N(['__proto__', 'a']).set(1), { createParents: true }),
    ];
    for (const write of writes) assert.equal(await requests(() => rejected('invalid-path', write())), '');
    await raw.patch(key, JSON.parse('{"__proto__":null}'));
  },
);

test.run();
