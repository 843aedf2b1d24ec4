// Each limit from both sides: the largest request that we build passes in DynamoDB Local,
// and the next larger one, which we refuse, is refused there too.
import assert from 'node:assert/strict';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import * as x from 'dynamodb-xspec';
import { test } from 'uvu';
import { decide, read, store, update } from '../support/dynamo.js';
import {
  builder,
  bytes,
  conditionSpec,
  invalidThere,
  nest,
  refused,
  times,
  updateSpec,
} from '../support/expect.js';

const { attribute, L, N, S } = x;
const withValue = (spec, value, key = ':0') => ({
  ...spec,
  ExpressionAttributeValues: { ...spec.ExpressionAttributeValues, [key]: value },
});

test('an expression may have 4,096 bytes, and loses its optional spaces where only that makes it fit', async () => {
  // The digits of the first index pad the text to the byte.
  const paths = (digits, count) => [['l', 10 ** (digits - 1)], ...times(count, (i) => ['l', 2000 + i])];
  const project = (digits, count) =>
    builder()
      .addProjections(...paths(digits, count))
      .buildForGetItem();
  const removal = (digits, count) => updateSpec(paths(digits, count).map(x.remove));
  await store({});
  for (const spec of [project(2, 409), project(6, 454)]) {
    assert.equal(spec.ProjectionExpression.length, 4096);
    assert.deepEqual(await read(spec), {});
    await invalidThere(
      read({ ...spec, ProjectionExpression: spec.ProjectionExpression.replace('[10', '[100') }),
    );
  }
  refused('limit-exceeded', () => project(7, 454));
  for (const spec of [removal(5, 408), removal(8, 453)]) {
    assert.equal(spec.UpdateExpression.length, 4096);
    assert.deepEqual(await update({ l: [] }, spec), { l: [] });
  }
  refused('limit-exceeded', () => removal(9, 453));
  refused('limit-exceeded', () =>
    conditionSpec(x.or(...times(150, () => S('a').notExists().and(undefined)).map(x.parenthesize))),
  );

  const ported = x.parseUpdate(`SET ${times(383, (i) => `q${i}=:v`)}`, {
    ExpressionAttributeValues: { ':v': 1 },
  });
  assert.equal(Object.keys(await update({}, updateSpec(ported))).length, 383);
  const wide = conditionSpec(
    N('n')
      .in(times(720, (i) => i))
      .and(N('n').ne(-1))
      .and(N('n').ge(0)),
  );
  assert.deepEqual([await decide({ n: 699 }, wide), /, | <> /.test(wide.ConditionExpression)], [true, false]);
});

test('a condition may have 300 operators', async () => {
  const terms = (first) => x.or(first, ...times(149, () => N('a').between(N('b'), N('b'))));
  const spec = conditionSpec(terms(S('s').size().eq(1)));
  assert.equal(await decide({ s: 'x' }, spec), true);
  refused('limit-exceeded', () => terms(S('s').size().eq(1).negate()));
  await invalidThere(decide({}, { ...spec, ConditionExpression: `NOT ${spec.ConditionExpression}` }));
});

test('an update may have 300 operators', async () => {
  const sums = (count) => updateSpec(times(count, (i) => N(`a${i}`).set(N('a0').plus(1))));
  assert.equal((await update({ a0: 1 }, sums(300))).a299, 2);
  refused('limit-exceeded', () => sums(301));
  await invalidThere(update({ a: 1 }, { UpdateExpression: `SET ${times(301, (i) => `a${i}=a+a`)}` }));
});

test('IN takes 1 to 100 operands, and more are split', async () => {
  for (const count of [1, 100, 101, 600]) {
    assert.equal(await decide({ n: count - 1 }, conditionSpec(N('n').in(times(count, (i) => i)))), true);
  }
  refused('empty-expression', () => N('n').in([]));
  await invalidThere(decide({}, { ConditionExpression: 'n IN ()' }));
  await invalidThere(decide({}, { ConditionExpression: `n IN (${times(101, () => 'a')})` }));
});

test('a path may have 32 segments', async () => {
  const path = (length) => times(length, () => 'a').join('.');
  assert.equal(await decide(nest(32), conditionSpec(N(path(32)).eq(1))), true);
  refused('limit-exceeded', () => N(path(33)));
  await invalidThere(decide({}, { ConditionExpression: `attribute_exists(${path(33)})` }));
});

test('an index may be 2,147,483,647', async () => {
  assert.equal(await decide({}, conditionSpec(N('l[2147483647]').notExists())), true);
  refused('invalid-path', () => N('l[2147483648]'));
  await invalidThere(decide({}, { ConditionExpression: 'attribute_exists(l[2147483648])' }));
});

test('a name may have 1 to 65,535 bytes', async () => {
  const longest = `${'é'.repeat(32_767)}a`;
  const spec = conditionSpec(N([longest]).notExists());
  assert.equal(await decide({}, spec), true);
  for (const name of ['', `${longest}a`]) {
    assert.ok(refused('invalid-path', () => N([name])).message.length < 400);
    await invalidThere(decide({}, { ...spec, ExpressionAttributeNames: { '#0': name } }));
  }
});

test('a path and its value may have 32 levels together', async () => {
  for (const [levels, core] of [
    [30, 1],
    [30, new Set([1])],
    [29, []],
    [29, {}],
  ]) {
    const spec = updateSpec(attribute('m.x').set(nest(levels, core)));
    assert.deepEqual(await update({ m: {} }, spec), { m: { x: nest(levels, core) } });
    refused('limit-exceeded', () => attribute('m.x').set(nest(levels + 1, core)));
    refused('limit-exceeded', () => attribute('m.x').setIfNotExists(nest(levels + 1, core)));
    await invalidThere(update({ m: {} }, withValue(spec, nest(levels + 1, core))));
  }
  assert.deepEqual(await update({}, updateSpec(L('l').append(nest(30)))), { l: [nest(30)] });
  refused('limit-exceeded', () => L('l').append(nest(31)));
});

test('numbers may have 38 digits, from 1e-130 to just under 1e126', async () => {
  const spec = conditionSpec(N('n').ne(1));
  for (const [inside, outside] of [
    ['9'.repeat(38), '9'.repeat(39)],
    [`0.00${'1'.repeat(38)}000`, `0.00${'1'.repeat(39)}`],
    ['-1e-130', '-9e-131'],
    [`9.${'9'.repeat(37)}e125`, '1e126'],
  ]) {
    assert.equal(await decide({}, conditionSpec(N('n').ne(NumberValue.from(inside)))), true);
    refused('invalid-value', () => N('n').ne(NumberValue.from(outside)));
    await invalidThere(decide({}, withValue(spec, NumberValue.from(outside))));
  }
});

/** The largest `n` for which `build` does not throw. */
function largest(build) {
  let [low, high] = [0, 2 ** 21];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    try {
      build(middle);
      low = middle;
    } catch {
      high = middle;
    }
  }
  refused('limit-exceeded', () => build(high));
  return low;
}

test('an update may write 400 KB, counted to the byte for every type', async () => {
  const numbers = [
    0,
    1,
    -1,
    99,
    100,
    101,
    12_300,
    1.5,
    0.15,
    -0.001,
    2 ** 53 - 1,
    10n ** 40n,
    NumberValue.from('1'.repeat(38)),
  ];
  for (const other of [
    numbers,
    'é名😀',
    bytes(1, 2),
    { a: [true, null, {}] },
    new Set(['a', 'bc']),
    new Set([1, 123]),
  ]) {
    const build = (length) => updateSpec(S('text').set('x'.repeat(length)), attribute('other').set(other));
    const length = largest(build);
    assert.equal((await update(undefined, build(length))).text.length, length);
    await invalidThere(update(undefined, withValue(build(length), 'x'.repeat(length + 1))));
  }
  const append = (length) => updateSpec(L('l').append('x'.repeat(length)));
  await invalidThere(update(undefined, withValue(append(1), ['x'.repeat(largest(append) + 1)], ':1')));
});

test('an expression may have 1 MB of names and values, counted at each use', async () => {
  const build = (length) =>
    conditionSpec(
      S('name')
        .ne('x'.repeat(length))
        .and(S('m.name').ne('x'.repeat(length))),
    );
  const length = largest(build);
  assert.equal(await decide({}, build(length)), true);
  await invalidThere(decide({}, withValue(build(length), 'x'.repeat(length + 1))));
  refused('limit-exceeded', () => conditionSpec(S('a').in(times(6, (i) => `${i}`.repeat(380_000)))));
});

test('a request may not have over 2 MB of names and values', () => {
  const names = (letter, count) => times(count, (i) => [`${letter}${i}`.padEnd(65_000, '-')]);
  const query = builder()
    .withCondition(x.and(...names('f', 16).map(x.attribute_exists)))
    .addProjections(...names('p', 16));
  assert.equal(Object.keys(query.buildForQuery().ExpressionAttributeNames).length, 32);
  refused('limit-exceeded', () => query.withKeyCondition(S(names('k', 1)[0]).eq('x')).buildForQuery());
});

test('an update of 150 attributes fits', async () => {
  const item = Object.fromEntries(times(150, (i) => [`aRatherLongAttributeName${i}`, i]));
  assert.deepEqual(await update({}, updateSpec(x.setAll(item))), item);
});

test('oversized input is refused, and never overflows the stack', () => {
  const term = N('a').eq(1);
  const repeat = (start, step) => () => times(100_000, () => 0).reduce(step, start);
  const shared = times(30, () => 0).reduce((half) => [half, half], 1);
  for (const call of [
    repeat(term, (chain) => chain.and(term)),
    repeat(term, (chain) => x.or(term, chain)),
    repeat(term, (chain) => x.not(x.parenthesize(chain))),
    repeat(builder(), (chain) => chain.addCondition(term)),
    repeat(N('b'), (chain) => N('a').ifNotExists(chain)),
    repeat(1, (inner, _, i) => (i < 99_999 ? new Set([inner]) : attribute('a').set(inner))),
    () => x.and(...times(100_000, () => term)),
    () => updateSpec(times(100_000, (i) => N(`a${i}`).set(i))),
    () =>
      builder()
        .addProjections(...times(100_000, (i) => `a${i}`))
        .buildForScan(),
    () => conditionSpec(N('a').in(times(1_000_000, (i) => i))),
    () => x.NS('a').append(times(1_000_000, (i) => i)),
    () => attribute('a').set(nest(10_000)),
    () => attribute('a').set(shared),
    () => attribute('a.'.repeat(500_000)),
  ])
    refused('limit-exceeded', call);
  const endless = [];
  endless.push(endless);
  refused('invalid-operand', () => builder().addUpdate(endless));
});

test.run();
