// Every operator of every operand, judged by DynamoDB Local through both clients.
import assert from 'node:assert/strict';
import * as low from '@aws-sdk/client-dynamodb';
import * as doc from '@aws-sdk/lib-dynamodb';
import { marshall, unmarshall } from '@aws-sdk/util-dynamodb';
import * as x from 'dynamodb-xspec';
import { marshallSpec } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import {
  client,
  decide,
  documentClient,
  Key,
  passes,
  read,
  store,
  TableName,
  update,
} from '../support/dynamo.js';
import { builder, bytes, conditionSpec, updateSpec } from '../support/expect.js';

const { attribute, B, BOOL, L, M, N, NULL, S } = x;
const lowLevel = (spec) => ({ TableName, Key: marshall(Key), ...marshallSpec(spec) });

async function decides(item, condition, expected) {
  const spec = conditionSpec(condition);
  assert.equal(await decide(item, spec), expected, `${condition}`);
  await store(item);
  assert.equal(
    await passes(client.send(new low.DeleteItemCommand(lowLevel(spec)))),
    expected,
    `${condition}`,
  );
}

async function writes(item, action, expected) {
  const spec = updateSpec(action);
  assert.deepEqual(await update(item, spec), expected, `${action}`);
  await store(item);
  await client.send(new low.UpdateItemCommand(lowLevel(spec)));
  assert.deepEqual(await read(), expected, `${action}`);
}

/** Two different values of each type. Where there is an order, the first is the lower. */
const samples = {
  S: ['ab', 'b'],
  N: [9, 10],
  B: [bytes(1, 2), bytes(200)],
  BOOL: [false, true],
  NULL: [null],
  SS: [new Set(['a', 'b']), new Set(['c'])],
  NS: [new Set([1, 2]), new Set([3])],
  BS: [new Set([bytes(1), bytes(2)]), new Set([bytes(3)])],
  L: [[1, 'a'], []],
  M: [{ a: 1, b: 2 }, {}],
};
const parts = {
  S: ['b', 'z'],
  B: [bytes(2), bytes(9)],
  SS: ['a', 'z'],
  NS: [2, 9],
  BS: [bytes(2), bytes(9)],
  L: ['a', 2],
};

for (const [type, [one, two = one]] of Object.entries(samples)) {
  const item = { p: one, q: two };
  const differ = one !== two;
  for (const [label, of] of [
    [type, x[type]],
    [`attribute holding ${type}`, attribute],
  ]) {
    const [p, q, gone] = [of('p'), of('q'), of('gone')];

    test(`${label}: presence and equality`, async () => {
      for (const [condition, expected] of [
        [p.exists(), true],
        [gone.exists(), false],
        [p.notExists(), false],
        [gone.notExists(), true],
        [p.hasType(type), true],
        [p.hasType(type === 'S' ? 'N' : 'S'), false],
        [p.eq(one), true],
        [p.eq(two), !differ],
        [p.eq(q), !differ],
        [gone.eq(one), false],
        [p.ne(one), false],
        [p.ne(two), differ],
        [p.ne(q), differ],
        [gone.ne(one), true],
      ])
        await decides(item, condition, expected);
    });

    test(`${label}: set, setIfNotExists, ifNotExists and remove`, async () => {
      await writes(item, p.set(two), { p: two, q: two });
      await writes(item, p.set(q), { p: two, q: two });
      await writes(item, [p.setIfNotExists(two), gone.setIfNotExists(two)], { ...item, gone: two });
      await writes(item, [p.set(gone.ifNotExists(q)), q.set(p.ifNotExists(two))], { p: two, q: one });
      await writes(item, [p.remove(), gone.remove()], { q: two });
    });

    if (['S', 'N', 'B'].includes(type)) {
      test(`${label}: ordering`, async () => {
        for (const [method, below, same, above] of [
          ['lt', true, false, false],
          ['le', true, true, false],
          ['gt', false, false, true],
          ['ge', false, true, true],
        ]) {
          await decides(item, p[method](two), below);
          await decides(item, p[method](one), same);
          await decides(item, q[method](p), above);
        }
        await decides(item, p.between(one, q), true);
        await decides(item, p.between(two, two), false);
      });
    }

    if (['S', 'N', 'B', 'BOOL'].includes(type)) {
      test(`${label}: in`, async () => {
        await decides(item, p.in(two, one), true);
        await decides(item, p.in([two, q]), false);
        await decides(item, p.in(new Set([one])), true);
      });
    }

    if (type === 'S' || type === 'B') {
      test(`${label}: beginsWith`, async () => {
        await decides(item, p.beginsWith(one.slice(0, 1)), true);
        await decides(item, p.beginsWith(one.slice(1)), false);
      });
    }

    if (parts[type]) {
      test(`${label}: contains`, async () => {
        await decides(item, p.contains(parts[type][0]), true);
        await decides(item, p.contains(parts[type][1]), false);
      });
    }

    if (parts[type] || type === 'M') {
      test(`${label}: size compares like a number, on either side`, async () => {
        const size = p.size();
        await decides(
          { ...item, n: 2 },
          x.and(size.eq(2), size.gt(q.size()), N('n').eq(size), size.between(1, 2), size.in(2, 3)),
          true,
        );
        await decides(item, x.or(size.ne(2), size.lt(2), size.le(1), size.ge(3)), false);
      });
    }
  }

  if (one instanceof Set) {
    test(`${type}: members go one by one, as an array or as a Set`, async () => {
      const p = x[type]('p');
      const [first, second] = one;
      await writes({ p: one }, p.append(...two), { p: new Set([...one, ...two]) });
      await writes({}, p.append([first, second]), { p: one });
      await writes({ p: one }, p.delete(first), { p: new Set([second]) });
      await writes({ p: one }, p.delete(one), {});
      await writes({}, p.set(first, second), { p: one });
      await writes({}, p.set(p.ifNotExists(first, second)), { p: one });
      await writes({ p: one }, p.set([]), {});
      await decides({ p: one }, p.eq(second, first).and(p.ne([first])), true);
    });
  }
}

test('N: arithmetic', async () => {
  const [a, b, gone] = [N('a'), N('b'), N('gone')];
  const item = { a: 5, b: 2 };
  await writes(item, [a.set(a.plus(1)), b.set(a.minus(b))], { a: 6, b: 3 });
  await writes(item, [a.set(x.minus(100, a)), b.set(b.plus(gone.ifNotExists(0.1)))], { a: 95, b: 2.1 });
  await writes(item, [a.add(-7), gone.add(1)], { a: -2, b: 2, gone: 1 });
  await writes(item, gone.set(gone.ifNotExists(10).minus(1)), { ...item, gone: 9 });
});

test('L: listAppend works as concat, and append and prepend as push and unshift', async () => {
  const [l, gone] = [L('l'), L('gone')];
  await writes({ l: [1] }, l.set(l.listAppend(2, [3, [4]])), { l: [1, 2, 3, [4]] });
  await writes({ l: [1] }, l.set(l.listAppend(l)), { l: [1, 1] });
  await writes({}, gone.set(gone.ifNotExists([]).listAppend('x')), { gone: ['x'] });
  await writes({ l: [1] }, [l.append(2, [3]), gone.append([4])], { l: [1, 2, [3]], gone: [[4]] });
  await writes({ l: [1] }, [l.prepend(2, [3]), gone.prepend(4)], { l: [2, [3], 1], gone: [4] });
});

test('setAll sets own keys literally, skips undefined and leaves the rest', async () => {
  const patch = { 'a.b': 1, z: null, keep: undefined, tags: new Set() };
  const before = { keep: 1, tags: new Set(['t']) };
  const after = { keep: 1, 'a.b': 1, z: null };
  await writes(before, x.setAll(patch), after);
  await writes({ m: before }, M('m').setAll(new Map(Object.entries(patch))), { m: after });
});

test('NULL: set takes no argument', () => writes({}, NULL('z').set(), { z: null }));

test('the free functions take paths and path operands', async () => {
  const item = { s: 'a', l: [1], 'a.b': [2] };
  for (const as of [(path) => path, attribute]) {
    await decides(
      item,
      x.and(x.attribute_exists(as('s')), x.attribute_not_exists(as('n')), x.attribute_type(as('l'), 'L')),
      true,
    );
    await decides(
      item,
      x.or(x.attribute_exists(as('n')), x.attribute_not_exists(as('s')), x.attribute_type(as('l'), 'M')),
      false,
    );
    await writes(item, [x.remove(as('s')), N('n').set(x.if_not_exists(as('n'), 1).plus(1))], {
      l: [1],
      'a.b': [2],
      n: 2,
    });
    await writes(item, L('l').set(x.list_append(as('l'), 'x')), { ...item, l: [1, 'x'] });
    await writes(item, L('l').set(x.list_append(as(['a.b']), ['x', 'y'])), { ...item, l: [2, 'x', 'y'] });
    await writes(item, L('l').set(x.list_append(['x'], as('l'))), { ...item, l: ['x', 1] });
  }
});

test('NOT covers the whole of what it is given', async () => {
  const item = { t: true, f: false, n: 150 };
  const [yes, no] = [BOOL('t').eq(true), BOOL('f').eq(true)];
  await decides(item, x.not(x.and(yes, no)), true);
  await decides(item, x.not(x.or(no, yes)), false);
  await decides(item, x.or(yes, no).and(no), false);
  await decides(item, x.not(N('n').in(Array.from({ length: 200 }, (_, i) => i))), false);
});

test('reads, puts and checks run through both clients', async () => {
  await store({ s: 'a', b: bytes(1), m: { in: 1, out: 2 } });
  const expected = { s: 'a', m: { in: 1 } };
  const projected = builder().addProjections('s', 'm.in');
  const filtered = projected.clone().withCondition(B('b').eq(bytes(1)));
  const get = projected.buildForGetItem();
  assert.deepEqual(await read(get), expected);
  assert.deepEqual(unmarshall((await client.send(new low.GetItemCommand(lowLevel(get)))).Item), expected);
  for (const [Command, spec] of [
    ['ScanCommand', filtered.buildForScan()],
    ['QueryCommand', filtered.withKeyCondition(S('k').eq('1')).buildForQuery()],
  ]) {
    assert.deepEqual((await documentClient.send(new doc[Command]({ TableName, ...spec }))).Items, [expected]);
    assert.deepEqual((await client.send(new low[Command]({ TableName, ...marshallSpec(spec) }))).Items, [
      marshall(expected),
    ]);
  }
  const guard = builder().withCondition(S('s').eq('b'));
  assert.equal(
    await passes(documentClient.send(new doc.PutCommand({ TableName, Item: Key, ...guard.buildForPut() }))),
    false,
  );
  assert.equal(
    await passes(client.send(new low.DeleteItemCommand(lowLevel(guard.buildForDeleteItem())))),
    false,
  );
  await assert.rejects(
    client.send(
      new low.TransactWriteItemsCommand({
        TransactItems: [{ ConditionCheck: lowLevel(guard.buildForConditionCheck()) }],
      }),
    ),
    { name: 'TransactionCanceledException' },
  );
});

test.run();
