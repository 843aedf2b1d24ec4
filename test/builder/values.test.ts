import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import { attribute, BS, L, M, N, NS, remove, S, SS, setAll } from 'dynamodb-xspec';
import { test } from 'uvu';
import { decide, read, update } from '../support/dynamo.js';
import { builder, bytes, conditionSpec, refused, updateSpec } from '../support/expect.js';
import { canonical, wire } from '../support/wire.js';

const captured = (action) => updateSpec(action).ExpressionAttributeValues[':0'];

test('awkward names are one segment each, in every kind of expression', async () => {
  for (const name of [
    'a.b',
    'a-b c',
    '@kind',
    '#0',
    ':0',
    '名前',
    'l[0]',
    'status',
    'size',
    'constructor',
    'toString',
    '__proto__',
  ]) {
    const item = { [name]: 1, m: new Map([[name, 2]]) };
    const [top, inner] = [N([name]), N(['m', name])];
    assert.equal(await decide(item, conditionSpec(top.eq(1).and(inner.eq(2)))), true, name);
    await update(item, updateSpec(top.add(1), inner.add(1)));
    const projected = await wire.read(builder().addProjections(top, inner).buildForGetItem());
    assert.deepEqual(projected, canonical({ [name]: 2, m: { [name]: 3 } }));
    assert.deepEqual(builder().withKeyCondition(top.eq(1)).buildForQuery().ExpressionAttributeNames, {
      '#0': name,
    });
  }
});

test('maps whose keys are those of a prototype are stored as given', async () => {
  const map = JSON.parse(
    '{"constructor":{"name":"Set"},"__proto__":{"polluted":1},"toString":"x","size":0,"toBigInt":1}',
  );
  assert.deepEqual(await update({}, updateSpec(M('m').set(map))), { m: map });
  await update({}, updateSpec(setAll(map)));
  assert.deepEqual(await wire.read(), canonical(map));
  assert.equal({}.polluted, undefined);
});

test('names that differ only by a space get two aliases', async () => {
  const spec = updateSpec(N(['m', 'a b']).set(1), N(['m', 'ab']).set(2));
  assert.deepEqual(await update({ m: {} }, spec), { m: { 'a b': 1, ab: 2 } });
});

test('a text path splits at dots and brackets only', () => {
  const spec = updateSpec(remove('a.0[1][2].b c]'));
  assert.equal(spec.UpdateExpression, 'REMOVE #0.#1[1][2].#2');
  assert.deepEqual(Object.values(spec.ExpressionAttributeNames), ['a', '0', 'b c]']);
});

test('malformed paths are refused', () => {
  const texts = [
    '',
    '.',
    'a.',
    '.a',
    'a..b',
    'a[',
    'a[]',
    'a[x]',
    'a[-1]',
    'a[1.5]',
    'a[ 1]',
    'a[1]b',
    'a[1]]',
    '[0]',
    'a.[0]',
  ];
  const others = [
    [],
    [0],
    [''],
    ['a', -1],
    ['a', 1.5],
    ['a', Number.NaN],
    ['a', undefined],
    ['a', ['b']],
    ['a', Symbol()],
    undefined,
    null,
    7,
    {},
  ];
  for (const path of [...texts, ...others]) refused('invalid-path', () => S(path));
});

test('a condition on the old value and a write of the new one keep both', async () => {
  const spec = builder().addUpdate(S('s').set('new')).withCondition(S('s').eq('old')).buildForUpdate();
  assert.deepEqual(await update({ s: 'old' }, spec), { s: 'new' });
});

test('values that look like expressions, nodes or nothing are stored as given', async () => {
  const item = {
    a: '4-5-6',
    b: 'a + 1',
    c: { S: 'x' },
    d: { kind: 'path', data: ['a'] },
    e: '',
    f: 0,
    g: false,
    h: [],
    i: {},
    j: 2n ** 53n + 1n,
  };
  assert.deepEqual(await update({}, updateSpec(setAll(item))), item);
  assert.deepEqual(
    await update({}, updateSpec(Object.keys(item).map((key) => attribute(key).set(item[key])))),
    item,
  );
});

test('changing a value, a path or a spec afterwards changes no node', () => {
  const value = { list: [1], set: new Set(['a']), bytes: Buffer.from([1]), number: NumberValue.from('1.5') };
  const path = ['m', 'x'];
  const action = M(path).set(value);
  const spoil = (target) => {
    target.list.push(2);
    target.set.add('b');
    target.bytes[0] = 9;
    target.number.value = '9';
  };
  spoil(value);
  spoil(captured(action));
  path[0] = 'other';
  assert.equal(`${action}`, 'SET m.x = {"bytes": bytes(1), "list": [1], "number": 1.5, "set": <<"a">>}');
});

test("changing an error's path changes no later path", () => {
  refused('invalid-value', () => S('a.b').set(1)).path.push('c');
  assert.equal(`${S('a.b')}`, 'a.b');
});

test('a map leaves out undefined and empty sets, and may lack a prototype', () => {
  assert.deepEqual(captured(M('m').set({ a: undefined, b: new Set(), c: Object.create(null) })), { c: {} });
  assert.equal(updateSpec(attribute('a').set(new Set())).UpdateExpression, 'REMOVE #0');
});

test('values from another realm are taken', () => {
  const value = runInNewContext('({ l: [new Set(["a"]), new Map([["b", new Uint8Array([1])]])] })');
  assert.deepEqual(captured(M('m').set(value)), { l: [new Set(['a']), { b: bytes(1) }] });
});

test('set members that DynamoDB holds equal count once, and big ones survive beside small ones', async () => {
  await update(
    {},
    updateSpec(NS('n').set(1, 1n, NumberValue.from('1.0'), 2n ** 60n), BS('b').set(bytes(1), bytes(1))),
  );
  assert.deepEqual(await read(), { n: new Set([1, 2n ** 60n]), b: new Set([bytes(1)]) });
});

test('what cannot be stored is refused, at the top and inside a value', () => {
  const cycle = {};
  cycle.self = [cycle];
  const selfish = new Set();
  selfish.add(selfish);
  const values = [
    ...[Number.NaN, Infinity, -Infinity, 2 ** 53, -1e300, 1e-131, 10n ** 126n, 10n ** 38n + 1n],
    ...['', 'abc', '1e', '.', '0x10', ' 1'].map(NumberValue.from),
    ...[
      new Date(),
      new (class Point {})(),
      () => {},
      Symbol(),
      /x/,
      Promise.resolve(),
      new Uint16Array(1),
      new ArrayBuffer(1),
      new String('a'),
    ],
    ...[
      cycle,
      selfish,
      [undefined],
      new Array(1),
      [new Set()],
      [S('b')],
      { a: S('b').exists() },
      { '': 1 },
      new Map([[1, 1]]),
    ],
    ...[[1, 'a'], [true], [null], [undefined], [[1]], [{}]].map((members) => new Set(members)),
  ];
  for (const value of values) {
    assert.equal(refused('invalid-value', () => attribute('a').set(value)).path[0], 'a');
    assert.deepEqual(refused('invalid-value', () => M('m').set({ deep: [value] })).path.slice(0, 3), [
      'm',
      'deep',
      0,
    ]);
  }
});

test('undefined is refused at the call, so a guard is never dropped', () => {
  for (const method of [
    'eq',
    'ne',
    'lt',
    'in',
    'contains',
    'beginsWith',
    'set',
    'ifNotExists',
    'setIfNotExists',
  ]) {
    refused('invalid-value', () => S('owner')[method](undefined));
    refused('invalid-value', () => attribute('owner')[method](undefined));
  }
  for (const method of ['set', 'append', 'delete'])
    refused('invalid-value', () => SS('a')[method](undefined));
  for (const method of ['append', 'prepend', 'listAppend'])
    refused('invalid-value', () => L('a')[method](undefined));
  refused('invalid-value', () => N('a').between(1));
  for (const not of [null, false, 'a = 1', {}, S('a'), remove('a')])
    refused('invalid-operand', () => builder().withCondition(not));
  for (const not of [null, false, 'SET a = 1', S('a'), S('a').exists()])
    refused('invalid-operand', () => builder().addUpdate(not));
});

test('a value of the wrong type for its operand is refused', () => {
  for (const call of [
    () => N('a').set('1'),
    () => N('a').add('1'),
    () => N('a').plus('1'),
    () => S('a').eq(null),
    () => S('a').in('a', 1),
    () => S('a').set(new Set()),
    () => S('a').size().eq('1'),
    () => SS('a').append(1),
    () => NS('a').contains('1'),
    () => L('a').set({}),
    () => M('a').set([]),
    () => SS('a').eq([]),
    () => SS('a').setIfNotExists([]),
    () => setAll([1]),
    () => setAll(null),
  ])
    refused('invalid-value', call);
  refused('invalid-path', () => setAll({ '': 1 }));
  refused('invalid-path', () => M('m').setAll(new Map([[0, 1]])));
});

test('messages name the attribute and the way out, never the value', () => {
  assert.equal(
    refused('invalid-value', () => M('profile').set({ born: new Date() })).message,
    "Cannot use an instance of Date for profile.born. Pass date.toISOString(), a number, or its converter's encode(date); a TTL takes seconds, Math.floor(date.getTime() / 1000).",
  );
  for (const [code, call] of [
    ['invalid-value', () => N('pin').set('secret')],
    ['invalid-value', () => N('pin').set(NumberValue.from('secret'))],
    ['invalid-value', () => SS('pin').set('secret', 1)],
    ['invalid-value', () => M('pin').setAll('secret')],
    ['invalid-operand', () => S('pin').between('secret2', 'secret1')],
    ['invalid-key-condition', () => builder().withKeyCondition(S('pin').ne('secret')).buildForQuery()],
  ]) {
    const { message } = refused(code, call);
    assert.match(message, /^Cannot .*pin.*\. [A-Z].*\.$/);
    assert.doesNotMatch(message, /secret/);
  }
});

test.run();
