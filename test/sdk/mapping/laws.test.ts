// The five laws between the forms of an item, case by case. test/sdk/model holds them on random tables.
import assert from 'node:assert/strict';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import { N, S } from 'dynamodb-xspec';
import { epochSeconds, isoDate, table, timestamps, transactWrite, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { rejected } from '../../support/expect.js';
import { fixture, named } from '../../support/tables.js';

const key = { id: '1' };
const same = (item) => item;
const json = { encode: JSON.stringify, decode: JSON.parse };
const nonce = { encode: (text) => `${Math.random()}|${text}`, decode: (text) => text.split('|')[1] };
const long = NumberValue.from('253.3000000000000003');

/** `raw` shows the stored items, and `mapped(converters, options)` describes the same table anew. */
function law(name, run, keys = ['id'], indexes = {}) {
  test(name, async () => {
    const { open, client, state } = fixture('low-level client');
    const raw = await open(keys, indexes);
    const mapped = (converters = {}, options = {}) =>
      table(client, state.name, options)
        .convert(converters)
        .key(...keys);
    const commands = () => state.sent.splice(0).map(({ command }) => command);
    await run({ raw, mapped, state, commands });
  });
}

const toCents = ({ format, price, ...rest }) => ({ ...rest, price: format === 2 ? price : price * 100 });
const priced = { decode: toCents, encode: (object) => ({ ...object, format: 2 }) };
const upgrading = { afterRead: (item) => priced.encode(toCents(item)) };
const phoned = {
  decode: ({ id, phone, phoneNumber, name }) => ({ id, name, phone: phone ?? phoneNumber }),
  encode: same,
};
const withLines = (lines) => lines.map(({ sku, count }) => ({ sku, ...(count && { count }) }));
const stripping = {
  decode: ({ id, lines }) => ({ id, lines: withLines(lines) }),
  encode: ({ id, lines }) => ({ id, lines: withLines(lines) }),
};

law(
  'a patch merges inside a converted value, and keeps what another writer put there',
  async ({ raw, mapped, state }) => {
    const items = mapped({ prefs: json, 'deep.prefs': json });
    await items.put({ ...key, prefs: { theme: 'dark', lang: 'no', old: 1 } });
    state.intercept = async (input, next, command) => {
      if (command !== 'UpdateItemCommand') return next(input);
      state.intercept = undefined;
      await raw.update(key, S('prefs').set('{"lang":"sv","old":1}'));
      return next(input);
    };
    const { prefs, deep } = await items.patch(key, {
      prefs: { theme: 'light', old: null },
      deep: { prefs: { a: 1, b: null } },
    });
    assert.deepEqual([prefs, deep], [{ lang: 'sv', theme: 'light' }, { prefs: { a: 1 } }]);
    await raw.update(key, S('prefs').set('not JSON'));
    assert.deepEqual((await rejected('invalid-item', items.patch(key, { prefs: { a: 1 } }))).path, ['prefs']);
    assert.equal((await items.patch(key, { prefs: null })).prefs, undefined);
  },
);

law('a patch inside a converted instance or Map keeps its class', async ({ mapped }) => {
  class Money {
    constructor(cents, currency) {
      Object.assign(this, { cents, currency });
    }
    text() {
      return `${this.cents} ${this.currency}`;
    }
  }
  const items = mapped({
    price: { encode: (money) => money.text(), decode: (text) => new Money(...text.split(' ')) },
    map: { encode: (map) => [...map], decode: (pairs) => new Map(pairs) },
  });
  await items.put({ ...key, price: new Money('5', 'EUR'), map: new Map([['a', 1]]) });
  const { price, map } = await items.patch(key, { price: { cents: '6' }, map: { b: 2 } });
  assert.deepEqual([price.text(), [...map].join()], ['6 EUR', 'a,1,b,2']);
});

law('an item in an old format is upgraded where a change would be misread', async ({ raw, mapped }) => {
  const at = '2026-01-01T10:00:00.123456Z';
  for (const items of [mapped({ at: isoDate }).codec(priced), mapped({ at: isoDate }).use(upgrading)]) {
    for (const change of [
      () => items.modify(key, (item) => (item.price += 100)),
      () => items.patch(key, { price: 600 }),
    ]) {
      for (const format of [1, undefined]) {
        await raw.put({ ...key, format, price: 5, at });
        assert.equal((await change()).price, 600);
        assert.deepEqual(await raw.get(key), { ...key, format: 2, price: 600, at });
      }
    }
    await raw.put({ ...key, price: 5 });
    assert.equal((await items.patch(key, { name: 'Tea' })).price, 500);
    assert.equal((await items.modify(key, (item) => ({ ...item, name: 'Mate' }))).price, 500);
  }
});

law('a patch under a codec still works for a role that may only update', async ({ raw, mapped, state }) => {
  await raw.put({ ...key, format: 1, price: 5 });
  state.intercept = (input, next, command) =>
    command === 'UpdateItemCommand' ? next(input) : Promise.reject(named('AccessDeniedException'));
  const items = mapped().codec(priced);
  assert.equal((await items.patch(key, { price: 600 })).price, 600);
  await rejected('item-missing', items.patch({ id: '2' }, { price: 600 }));
});

law('a change that would not be read back is refused with its path', async ({ raw, mapped }) => {
  const stored = await raw.put({ ...key, phoneNumber: '1', name: 'Ada' });
  const items = mapped().codec(phoned);
  const readOnly = mapped().codec({ decode: same, encode: ({ name, extra, ...rest }) => rest });
  for (const [path, write] of [
    ['phone', () => items.modify(key, (item) => delete item.phone)],
    ['phone', () => items.patch(key, { phone: null })],
    ['name', () => readOnly.modify(key, (item) => ({ ...item, name: 'Bo' }))],
    ['extra', () => readOnly.modify(key, (item) => ({ ...item, extra: 1, n: 1 }))],
  ]) {
    assert.deepEqual((await rejected('invalid-update', write())).path, [path]);
  }
  const strict = mapped().codec({ encode: same, decode: (item) => ({ ...item, name: item.name.trim() }) });
  assert.equal((await rejected('invalid-item', strict.patch(key, { name: null }))).written, false);
  assert.deepEqual(await raw.get(key), stored);
});

law('a mapping may round, tidy, compute and read a clock', async ({ mapped }) => {
  let clock = 0;
  const items = mapped({ at: epochSeconds }).codec({
    decode: (item) => ({ ...item, loud: item.name.toUpperCase(), readAt: clock++ }),
    encode: ({ loud, readAt, name, ...rest }) => ({ ...rest, name: name.trim() }),
  });
  await items.put({ ...key, name: 'a', at: new Date(0) });
  const { name, loud, at } = await items.modify(key, (item) => ({
    ...item,
    name: ' b ',
    at: new Date(1500),
  }));
  assert.deepEqual([name, loud, at], ['b', 'B', new Date(1000)]);
});

law('a hook that hides an attribute or an item does not stop a write to it', async ({ raw, mapped }) => {
  const hiding = ({ secret, ...item }, { written }) => (item.deleted && !written ? assert.fail() : item);
  const items = mapped().use({ afterRead: hiding });
  await raw.put(key);
  await items.patch(key, { secret: 1 });
  await items.modify(key, (item) => ({ ...item, secret: 2, deleted: true }));
  assert.deepEqual(await raw.get(key), { ...key, secret: 2, deleted: true });
});

law('a change to a private field is written', async ({ mapped }) => {
  class Counter {
    #n;
    constructor(n) {
      this.#n = n;
    }
    add = (n) => (this.#n += n);
  }
  const items = mapped({ n: { encode: (counter) => counter.add(0), decode: (n) => new Counter(n) } });
  await items.put({ ...key, n: new Counter(1) });
  assert.equal((await items.modify(key, (item) => item.n.add(1))).n.add(0), 2);
});

law('no change is no write, under a random nonce too', async ({ raw, mapped, commands }) => {
  const encrypting = {
    decode: (item) => ({ ...item, s: nonce.decode(item.s) }),
    encode: (item) => ({ ...item, s: nonce.encode(item.s) }),
  };
  for (const items of [mapped({ s: nonce }), mapped().codec(encrypting)]) {
    await items.put({ ...key, s: 'text' });
    commands();
    await items.modify(key, () => {});
    await items.modify(key, (item) => ({ ...item }));
    assert.deepEqual(commands(), ['GetItem', 'GetItem']);
    assert.deepEqual(await items.modify(key, (item) => ({ ...item, s: 'new' })), { ...key, s: 'new' });
  }
  const { s } = await raw.get(key);
  await mapped({ s: nonce }).modify(key, (item) => ({ ...item, n: 1 }));
  assert.deepEqual(await raw.get(key), { ...key, s, n: 1 });
});

law('a write of modify also stores what the mapping emits and the item lacks', async ({ raw, mapped }) => {
  const items = mapped().codec({
    decode: ({ id, status, day }) => ({ id, status, day }),
    encode: (order) => ({ ...order, gsiPk: `S#${order.status}`, gsiSk: `D#${order.day}` }),
  });
  const old = await raw.put({ ...key, status: 'open', day: 1 });
  await items.modify(key, () => {});
  assert.deepEqual(await raw.get(key), old);
  await items.modify(key, (order) => ({ ...order, status: 'paid' }));
  assert.deepEqual(await raw.get(key), { ...old, status: 'paid', gsiPk: 'S#paid', gsiSk: 'D#1' });
});

law('an async converter is refused, and an async codec is awaited', async ({ raw, mapped }) => {
  await raw.put({ ...key, n: 1 });
  const failing = { encode: same, decode: () => Promise.reject(new Error()) };
  assert.deepEqual((await rejected('invalid-item', mapped({ n: failing }).get(key))).path, ['n']);
  const items = mapped().codec({ encode: same, decode: async (item) => item });
  assert.deepEqual(await items.modify(key, (item) => item.n++), { ...key, n: 2 });
});

const dated = {
  decode: ({ pk, sk, n }) => ({ pk, at: new Date(sk), n }),
  encode: ({ at, ...rest }) => ({ ...rest, sk: at.toISOString() }),
};

law(
  'an item that was read, and a spread copy of it, name the stored item',
  async ({ raw, mapped }) => {
    const stored = { pk: 'p', sk: '2026-01-01T10:00:00Z', n: 1 };
    for (const items of [
      mapped({ sk: isoDate }),
      mapped().codec(dated),
      mapped().codec({ ...dated, decode: async (item) => dated.decode(item) }),
    ]) {
      await raw.put(stored);
      const [item] = await items.scan().toArray();
      await items.put({ ...item, n: 2 });
      await items.batchWrite({ put: [item] });
      await transactWrite([items.tx.put({ ...item, n: 3 })]);
      await rejected('item-exists', items.create(item));
      assert.equal((await items.modify(items.keyOf(item), (found) => found.n++)).n, 4);
      assert.deepEqual(await raw.scan().toArray(), [{ ...stored, n: 4 }]);
      assert.equal(items.scan().cursorAt({ ...item }), raw.scan().cursorAt(stored));
      assert.deepEqual(items.keyOf({ ...item, pk: 'q' }), { pk: 'q', sk: '2026-01-01T10:00:00.000Z' });
      await items.delete(items.keyOf({ ...item }));
      assert.equal(await raw.scan().count(), 0);
      (item.at ?? item.sk).setTime(0);
      assert.equal(items.keyOf(item).sk, '1970-01-01T00:00:00.000Z');
    }
  },
  ['pk', 'sk'],
);

test('an item names itself under rounded numbers', async () => {
  const { open, client, state } = fixture('low-level client');
  await (await open(['id:N'])).put({ id: long });
  const items = table(client, state.name, { numbers: 'rounded' }).key('id');
  const [item] = await items.scan().toArray();
  assert.deepEqual([item, await items.delete(items.keyOf(item))], [{ id: 253.3 }, { id: 253.3 }]);
});

law(
  'cursorAt takes a whole item of another read, and a plain key under a codec',
  async ({ raw, mapped }) => {
    await raw.batchWrite({ put: ['a', 'b', 'c'].map((id) => ({ id: `U#${id}`, team: 't', name: id })) });
    const items = mapped()
      .index('byTeam', 'team', 'name')
      .codec({
        decode: (item) => ({ ...item, id: item.id.slice(2) }),
        encode: (user) => ({ ...user, id: `U#${user.id}` }),
      });
    const list = (cursor) => items.query(S('team').eq('t'), { index: 'byTeam', cursor });
    for (const at of [
      (await items.query(S('id').eq('U#b')).toArray())[0],
      await items.get({ id: 'U#b' }),
      { id: 'U#b', team: 't', name: 'b' },
      { id: 'b', team: 't', name: 'b', more: 1 },
    ]) {
      assert.deepEqual(await list(list().cursorAt(at)).toArray(), [{ id: 'c', team: 't', name: 'c' }]);
    }
  },
  ['id'],
  { byTeam: { partition: ['team'], sort: ['name'] } },
);

law(
  'hidden attributes stay with their element, and a new element inherits nothing',
  async ({ raw, mapped }) => {
    const [a, b] = [
      { sku: 'A', refunded: true },
      { sku: 'B', note: 1 },
    ];
    const renaming = {
      decode: (item) => ({ id: item.id, order: { rows: stripping.decode(item).lines } }),
      encode: ({ id, order }) => stripping.encode({ id, lines: order.rows }),
    };
    const packed = { at: (lines) => JSON.stringify(lines), items: mapped({ lines: json }).codec(stripping) };
    for (const { items, at = same, rows = (object) => object.lines } of [
      { items: mapped().codec(stripping) },
      { items: mapped({ lines: { encode: withLines, decode: withLines } }) },
      { items: mapped().codec(renaming), rows: (object) => object.order.rows },
      packed,
    ]) {
      for (const [before, change, after] of [
        [[a, b], (lines) => lines.shift() && Object.assign(lines[0], { count: 2 }), [{ ...b, count: 2 }]],
        [[a, b], (lines) => (lines.reverse()[1].sku = 'C'), [b, { ...a, sku: 'C' }]],
        [[a], (lines) => lines.unshift({ sku: 'C' }), [{ sku: 'C' }, a]],
        [[a], (lines) => lines.unshift({ sku: 'A' }), [{ sku: 'A' }, a]],
        [[a, { sku: 'A' }], (lines) => lines.shift(), [{ sku: 'A' }]],
        [
          [a, b],
          (lines) => lines.splice(0, 2, { ...lines[0] }, { ...lines[1] }, { sku: 'C' }),
          [a, b, { sku: 'C' }],
        ],
        [[{ sku: 'A' }], (lines) => lines.splice(0, 1, { sku: 'C' }), [{ sku: 'C' }]],
        [[a], (lines) => lines.splice(0, 1, { sku: 'C' })],
        [[a, b], (lines) => lines.push({ ...lines.shift() })],
        [[a, { sku: 'A' }], (lines) => lines.splice(0, 2, { sku: 'A' })],
      ]) {
        await raw.put({ ...key, lines: at(before) });
        const writing = items.modify(key, (object) => void change(rows(object)));
        if (after) await writing;
        else assert.deepEqual((await rejected('invalid-update', writing)).path, ['lines']);
        const { lines } = await raw.get(key);
        assert.deepEqual(at === same ? lines : JSON.parse(lines), after ?? before, `${change}`);
      }
    }
  },
);

law('a list that the mapping sorts or filters is not guessed at', async ({ raw, mapped }) => {
  const stored = await raw.put({ ...key, lines: [{ sku: 'B', refunded: true }, { sku: 'A' }] });
  for (const arrange of [(lines) => lines.reverse(), (lines) => lines.slice(1)]) {
    const items = mapped().codec({
      encode: same,
      decode: (item) => ({ ...item, lines: arrange(withLines(item.lines)) }),
    });
    await rejected(
      'invalid-update',
      items.modify(key, ({ lines }) => void Object.assign(lines[0], { count: 1 })),
    );
    await items.modify(key, (item) => ({ ...item, n: (item.n ?? 0) + 1 }));
  }
  assert.deepEqual(await raw.get(key), { ...stored, n: 2 });
});

law(
  'a member of a set is replaced by its rounded number only where the digits were seen',
  async ({ raw, mapped }) => {
    await raw.put({ ...key, set: new Set([long]) });
    await mapped({}, { numbers: 'rounded' }).modify(key, (item) => ({ ...item, set: new Set([253.3, 1]) }));
    assert.deepEqual((await raw.get(key)).set, new Set([1, long]));
    await raw.modify(key, (item) => ({ ...item, set: new Set([253.3]) }));
    assert.deepEqual((await raw.get(key)).set, new Set([253.3]));
  },
);

law('a timestamp on a converted path is in its stored form', async ({ raw, mapped }) => {
  const date = new Date('2026-01-01T00:00:00Z');
  const millis = { encode: (each) => each.getTime(), decode: (ms) => new Date(ms) };
  const textAsMillis = { encode: Date.parse, decode: (ms) => new Date(ms).toISOString() };
  for (const [converter, stored, clocks] of [
    [epochSeconds, 1_767_225_600, [date, date.toISOString(), 1_767_225_600]],
    [millis, date.getTime(), [date, date.toISOString(), date.getTime()]],
    [textAsMillis, date.getTime(), [date, date.toISOString()]],
    [isoDate, date.toISOString(), [date, date.toISOString()]],
  ]) {
    for (const now of clocks) {
      const items = mapped({ created: converter }).use(
        versioned('v'),
        timestamps('created', 'updated', { now: () => now }),
      );
      for (const write of [
        () => items.put(key),
        () => transactWrite([items.tx.update(key, N('n').add(1))]),
      ]) {
        await raw.delete(key);
        await write();
        const { created, updated } = await raw.get(key);
        assert.deepEqual([created, updated], [stored, now === date ? date.toISOString() : now]);
      }
    }
  }
  const items = mapped({ created: epochSeconds, updated: isoDate }).use(timestamps('created', 'updated'));
  const { created, updated } = await items.put(key);
  assert.equal(created.getTime(), updated.setMilliseconds(0));
});

law('a part of a converted value is read as the whole value', async ({ mapped }) => {
  const items = mapped({
    timeout: {
      encode: (ms) => ({ n: ms / 1000, unit: 's' }),
      decode: ({ n, unit }) => n * (unit === 's' ? 1000 : 1),
    },
  });
  await items.put({ ...key, timeout: 5000, other: 1 });
  const options = { projection: ['timeout.n'] };
  const found = [
    await items.get(key, options),
    ...(await items.batchGet([key], options)),
    ...(await items.scan(options).toArray()),
  ];
  for (const part of found) assert.deepEqual(part, { timeout: 5000 });
  assert.deepEqual(await items.update(key, N('timeout.n').add(1), { returnValues: 'UPDATED_NEW' }), {
    timeout: 6000,
  });
});

test.run();
