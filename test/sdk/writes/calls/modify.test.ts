import assert from 'node:assert/strict';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import { N, S } from 'dynamodb-xspec';
import { isoDate, table, timestamps, validated, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { z } from 'zod';
import { testOnApp } from '../../../support/app.js';
import { bytes, property, rejected, times } from '../../../support/expect.js';
import { document } from '../../../support/patches.js';
import { testWithBothClients as both, fixture } from '../../../support/tables.js';

const key = { id: '1' };
const commands = (state) => state.sent.splice(0).map(({ command }) => command);

both('modify writes the difference, and nothing when there is none', async ({ open, state }) => {
  const items = (await open(['id'])).use(versioned('v'), timestamps('created', 'updated', { now: () => 1 }));
  const item = await items.create({ ...key, tags: ['a', 'trial'], b: bytes(1), text: 'untouched' });
  commands(state);
  assert.deepEqual(
    [await items.modify(key, () => {}), state.sent[0].ConsistentRead, commands(state)],
    [item, true, ['GetItem']],
  );
  const changed = await items.modify(key, (found) => {
    found.tags = found.tags.filter((tag) => tag !== 'trial');
    found.b[0] = 2;
  });
  assert.deepEqual(changed, { ...item, tags: ['a'], b: bytes(2), v: 2 });
  assert.doesNotMatch(JSON.stringify(state.sent), /untouched/);
  assert.deepEqual(await items.modify(key, async () => ({ ...key, n: 1 })), {
    ...key,
    n: 1,
    v: 3,
    created: 1,
    updated: 1,
  });
  assert.equal((await items.modify(key, (found) => found.n++)).n, 2);
});

test('modify stores whatever item the change returns', async () => {
  const items = await fixture('low-level client').open(['id']);
  await property(300, document, document, async (before, after) => {
    await items.put({ ...before, ...key });
    assert.deepEqual(await items.modify(key, () => ({ ...after, ...key })), { ...after, ...key });
  });
});

both('what modify refuses leaves the item as it was', async ({ open }) => {
  const items = (await open(['id'])).use(versioned('v'), validated(z.object({ n: z.number() })));
  const item = await items.create({ ...key, n: 1 });
  await rejected(
    'item-missing',
    items.modify({ id: '2' }, () => assert.fail()),
  );
  for (const [code, change] of [
    ['invalid-key', { id: '2' }],
    ['overlapping-paths', { v: 7 }],
    ['invalid-item', { n: 'x' }],
    ['invalid-value', { at: new Date() }],
  ]) {
    await rejected(
      code,
      items.modify(key, (found) => ({ ...found, ...change })),
    );
  }
  await assert.rejects(
    items.modify(key, () => Promise.reject(new RangeError('own'))),
    RangeError,
  );
  assert.deepEqual(await items.get(key), item);
});

for (const extensions of [[], [versioned('v')]]) {
  const how = extensions.length ? 'with a version' : 'without a version';

  test(`50 calls of modify at once lose nothing, ${how}`, async () => {
    const plain = await fixture('low-level client').open(['id']);
    await plain.put(key);
    const count = (item) => ({ ...item, visits: { n: (item.visits?.n ?? 0) + 1 } });
    await Promise.all(times(50, () => plain.use(...extensions).modify(key, count)));
    assert.deepEqual(await plain.get(key), {
      ...key,
      visits: { n: 50 },
      ...(extensions.length && { v: 50 }),
    });
  });

  test(`modify starts over when another writer came between, until its attempts run out, ${how}`, async () => {
    const items = (await fixture('low-level client').open(['id'])).use(...extensions);
    await items.put({ ...key, read: 0 });
    let runs = 0;
    const overtaken = (action, rounds) => async (item) => {
      if (runs++ < rounds) await action();
      item.added = `${item.added ?? ''}mine`;
    };
    assert.equal(
      (
        await items.modify(
          key,
          overtaken(() => items.update(key, S('added').set('theirs, ')), 1),
        )
      ).added,
      'theirs, mine',
    );
    runs = 0;
    await rejected(
      'version-conflict',
      items.modify(
        key,
        overtaken(() => items.update(key, N('read').add(1)), 9),
        { attempts: 3 },
      ),
    );
    assert.equal(runs, 3);
    await rejected(
      'item-missing',
      items.modify(
        key,
        overtaken(() => items.delete(key), 9),
      ),
    );
    assert.equal(await items.get(key), undefined);
  });
}

both(
  'modify keeps what the application never saw: unknown attributes, digits and spellings',
  async ({ open, client, state }) => {
    const exact = await open(['id']);
    const [a, b] = ['1', '2'].map((digit) => NumberValue.from(`0.${digit.repeat(30)}`));
    const stored = {
      ...key,
      at: '2020-01-01T00:00:00Z',
      unknown: 1,
      m: { known: 1, unknown: 1 },
      l: [a, 1, { b, n: 1 }],
      s: new Set([a, 1]),
      a,
    };
    await exact.put(stored);
    const items = table(client, state.name, { numbers: 'rounded' })
      .convert({ at: isoDate })
      .key('id')
      .codec({
        decode: ({ id, at, m, l, s, a, prefs = { theme: 'light' } }) => ({
          id,
          at,
          known: m.known,
          l,
          s,
          a,
          prefs,
        }),
        encode: ({ known, ...rest }) => ({ ...rest, m: { known } }),
      });
    await items.modify(key, (object) => {
      object.known++;
      object.l[2].n++;
      object.l = [7, object.l[0], object.l[2], 8];
      object.s.delete(1);
      object.s.add(2);
      object.prefs.size = 1;
    });
    assert.deepEqual(await exact.get(key), {
      ...stored,
      m: { known: 2, unknown: 1 },
      l: [7, a, { b, n: 2 }, 8],
      s: new Set([a, 2]),
      prefs: { theme: 'light', size: 1 },
    });
  },
);

both('a wide change fits, and an item too wide to guard needs a version', async ({ open }) => {
  const plain = await open(['id']);
  const wide = (count, value) => Object.fromEntries(times(count, (i) => [`f${i}`, `${value}${i}`]));
  await plain.put({ ...key, ...wide(148, 'x'), m: wide(900, 'old') });
  assert.deepEqual(
    (await plain.modify(key, (item) => ({ ...item, m: wide(900, 'new') }))).m,
    wide(900, 'new'),
  );
  const addOne = (item) => ({ ...item, more: 1 });
  assert.match((await rejected('limit-exceeded', plain.modify(key, addOne))).message, /versioned/);
  assert.equal((await plain.use(versioned('v')).modify(key, addOne)).more, 1);
});

both('modify checks its condition on the item that it read, and again as it writes', async ({ open }) => {
  const items = (await open(['id'])).use(versioned('v'));
  await items.put({ ...key, n: 1 });
  await rejected(
    'condition-failed',
    items.modify(key, () => assert.fail(), { condition: N('n').gt(1) }),
  );
  const overtaken = (item) => items.update(key, N('n').set(0)).then(() => ({ ...item, done: true }));
  const { failed } = await rejected(
    'condition-failed',
    items.modify(key, overtaken, { condition: N('n').gt(0) }),
  );
  assert.deepEqual([failed[0].actual, (await items.get(key)).done], [0, undefined]);
});

testOnApp('a change to a Map that a converter gives is written', async ({ start, all }) => {
  const pairs = { encode: (map) => [...map], decode: (list) => new Map(list) };
  const items = start().convert({ scores: pairs }).key('pk', 'sk');
  await items.put({ pk: 'a', sk: 'b', scores: new Map([['ada', 1]]) });
  await items.modify({ pk: 'a', sk: 'b' }, ({ scores }) => void scores.set('ada', 2));
  assert.deepEqual(await all('scores'), [{ scores: [['ada', 2]] }]);
});

test.run();
