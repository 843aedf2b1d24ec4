import assert from 'node:assert/strict';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import { N, S, track } from 'dynamodb-xspec';
import { isoDate, table, transactWrite } from 'dynamodb-xspec/sdk';
import fc from 'fast-check';
import { test } from 'uvu';
import { testOnApp } from '../../support/app.js';
import { property, refused, rejected, tally } from '../../support/expect.js';

const offline = (options = {}) => table({ config: {}, send() {} }, 'app', options);
const spelt = (template, inputs, options = {}) =>
  offline({ numbers: 'rounded' }).compose({ pk: template }, options).key('pk').keyOf(inputs).pk;

test('a template spells strings, numbers and booleans', () => {
  assert.equal(spelt('A#{s}#{n}#{b}#{p:4}!', { s: 'x', n: -1.5, b: false, p: 7 }), 'A#x#-1.5#false#0007!');
  assert.equal(spelt('{n:30}', { n: 10n ** 25n }), `00001${'0'.repeat(25)}`);
  assert.equal(spelt('{n}', { n: NumberValue.from('1.00000000000000000010') }), '1.0000000000000000001');
  assert.equal(spelt('$App#Id_{id}', { id: 'ÅB' }, { lowerCase: true }), '$app#id_åb');
  assert.equal(spelt('META', {}), 'META');
  assert.equal(spelt('{dir}#{name}', { dir: 'a', name: 'b#c' }), 'a#b#c');
});

test('a value that would give a wrong or a shared key is refused, by its name', () => {
  const cases = [
    ['{a}#{b}', 'x#y'],
    ['{a}##{b}', 'x#'],
    ['{a}-{b}', -1],
    ['{a}X{b}', 'x', { lowerCase: true }],
    ...[-1, 1.5, 1000, '1', true].map((a) => ['{a:3}', a]),
    ...['', '\ud83d', ['x'], new Uint8Array(1), undefined, null].map((a) => ['{b}#{a}', a]),
  ];
  for (const [template, a, options] of cases) {
    assert.deepEqual(refused('invalid-key', () => spelt(template, { a, b: '1' }, options)).path, ['a']);
  }
});

test('a bad template is refused when the table is described', () => {
  for (const pk of [
    '{a}{b}',
    '{a:2}{b}',
    '{}',
    '{a',
    'a}',
    '{{a}}',
    '{a:0}',
    '{a:39}',
    '{a:x}',
    '',
    7,
    String,
  ]) {
    refused('invalid-value', () => offline().compose({ pk }));
  }
  refused('invalid-path', () => offline().compose({ pk: '{id}', sk: '{pk}' }));
  refused('invalid-key', () => offline().key('pk').compose({ pk: '{id}' }));
  refused('overlapping-paths', () => offline().compose({ pk: '{id}' }).compose({ pk: '{id}' }));
});

test('two different sets of inputs never give one key', async () => {
  const text = (minLength) =>
    fc.string({ unit: fc.constantFrom('a', 'A', '#', '_'), minLength, maxLength: 3 });
  const cases = tally();
  await property(
    400,
    text(1),
    text(1),
    text(0),
    fc.boolean(),
    fc.array(fc.tuple(text(1), text(1), text(1)), { minLength: 150, maxLength: 150 }),
    (first, second, end, lowerCase, all) => {
      const items = offline()
        .compose({ pk: `{a}${first}{b}${second}{c}${end}` }, { lowerCase })
        .key('pk');
      const owners = new Map();
      for (const [a, b, c] of all) {
        const inputs = lowerCase ? [a, b, c].join().toLowerCase() : [a, b, c].join();
        try {
          const { pk } = items.keyOf({ a, b, c });
          assert.equal(owners.get(pk) ?? inputs, inputs, pk);
          owners.set(pk, inputs);
          cases.add('spelt');
        } catch (error) {
          assert.equal(error.code, 'invalid-key', error.stack);
          cases.add('refused');
        }
      }
    },
  );
  cases.atLeast(0.1, ['spelt', 'refused']);
});

testOnApp(
  'every route keeps a composed attribute true, and refuses a bad part before it writes',
  async ({ start, all }) => {
    const orders = start()
      .convert({ at: isoDate })
      .compose({ pk: 'USER#{user}', sk: 'ORDER#{at}', g: '{status}#{cents:4}' })
      .key('pk', 'sk');
    const key = { user: 'ada', at: new Date(0) };
    await orders.create({ ...key, status: '', cents: 1 });
    await orders.update(key, N('cents').add(9));
    assert.deepEqual(await all('sk', 'g'), [{ sk: 'ORDER#1970-01-01T00:00:00.000Z', g: '#0010' }]);
    const writes = [
      () => orders.update(key, N('cents').add(-11)),
      () => orders.patch(key, { status: 'a#b' }),
      () => orders.modify(key, (order) => ({ ...order, cents: 0.5 })),
      () => orders.batchWrite({ put: [{ ...key, user: '' }] }),
      () => transactWrite([orders.tx.patch(key, { cents: 10_000 })]),
    ];
    for (const write of writes) await rejected('invalid-key', write());
    assert.deepEqual(await all('g'), [{ g: '#0010' }]);
  },
);

testOnApp(
  'an item whose inputs a template would refuse can be changed by its stored key',
  async ({ start, raw, all }) => {
    const files = start().compose({ pk: '{dir}#{name}', sk: 'FILE' }).key('pk', 'sk');
    const stored = { pk: 'a#b#c', sk: 'FILE' };
    await raw.put({ ...stored, dir: 'a#b', name: 'c' });
    const file = await files.get(stored);
    await files.save(track(file).update(S('owner').set('ada')));
    assert.deepEqual(await all(), [{ ...file, owner: 'ada' }]);
    await files.delete(files.keyOf(file));
    assert.deepEqual(await all(), []);
  },
);

test.run();
