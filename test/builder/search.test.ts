// No engine here runs a vector search, so these follow AWS's reference.
import assert from 'node:assert/strict';
import { SearchVectorsCommand } from '@aws-sdk/client-dynamodb';
import * as x from 'dynamodb-xspec';
import { marshallSpec } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { builder, bytes, refused, times } from '../support/expect.js';
import { startProxy } from '../support/proxy.js';

const { attribute, B, BOOL, L, N, S } = x;
const search = (condition) => builder().withCondition(condition).buildForSearchVectors();
const parsed = (text) => x.parseCondition(text, { ExpressionAttributeValues: { ':n': 1 } });

test('it takes what the reference lists', () => {
  for (const [condition, text] of [
    [
      S('a')
        .eq('')
        .or(B('a').ne(bytes(1))),
      '#0 = :0 OR #0 <> :1',
    ],
    [attribute('a').in('x', 1, bytes(1)), '#0 IN (:0, :1, :2)'],
    [
      x.and(N('a').lt(1), N('a').le(1), N('a').gt(1), N('a').ge(1)),
      '#0 < :0 AND #0 <= :0 AND #0 > :0 AND #0 >= :0',
    ],
    [x.not(x.parenthesize(N(['a.b']).between(1, 2))), 'NOT (#0 BETWEEN :0 AND :1)'],
    [L('a').exists().and(S('b').notExists()), 'attribute_exists(#0) AND attribute_not_exists(#1)'],
  ]) {
    assert.equal(search(condition).SearchConditionExpression, text);
  }
  assert.deepEqual(search(undefined), {});
});

test('no IN has over 100 values', () => {
  const lists = search(N('a').in(...times(101, (i) => i))).SearchConditionExpression.split(' OR ');
  assert.deepEqual(
    lists.map((list) => list.match(/:/g).length),
    [100, 1],
  );
});

test('it refuses everything else, at any depth, with the attribute', () => {
  for (const term of [
    S('a.b').eq('x'),
    S('a[0]').exists(),
    N('a').eq(N('b')),
    N('a').between(1, N('b')),
    parsed('a IN (:n, b)'),
    parsed(':n = a'),
    parsed(':n IN (a)'),
    BOOL('a').eq(true),
    attribute('a').in(1, null),
    L('a').ne([]),
    S('a').lt('x'),
    B('a').between(bytes(1), bytes(2)),
    S('a').beginsWith('x'),
    S('a').contains('x'),
    S('a').hasType('S'),
    S('a').size().eq(1),
    N('a').eq(S('b').size()),
  ]) {
    for (const condition of [
      term,
      N('n')
        .eq(1)
        .or(x.not(x.parenthesize(term))),
    ]) {
      assert.equal(refused('invalid-operand', () => search(condition)).path[0], 'a');
    }
  }
  refused('unused-part', () => builder().addUpdate(x.remove('a')).buildForSearchVectors());
  refused('unused-part', () => builder().withKeyCondition(N('a').eq(1)).buildForSearchVectors());
  refused('unused-part', () =>
    x.parseSpec({ FilterExpression: 'a = b', SearchConditionExpression: 'a = b' }),
  );
});

test("its spec goes through the SDK's command", async () => {
  const proxy = await startProxy();
  const SearchResults = [{ Item: { title: { S: 'Tea' } }, Score: 0.5 }];
  proxy.script(() => ({ status: 200, body: { SearchResults } }));
  const spec = builder()
    .withCondition(S('shop').eq('a').and(N('price').lt(5)))
    .addProjection('title');
  const request = { TableName: 'products', IndexName: 'byMeaning', SearchVector: [{ N: '0.25' }], TopK: 3 };
  const reply = await proxy
    .client()
    .send(new SearchVectorsCommand({ ...request, ...marshallSpec(spec.buildForSearchVectors()) }));
  await proxy.close();
  assert.deepEqual([proxy.operations(), reply.SearchResults], [['SearchVectors'], SearchResults]);
  assert.deepEqual(proxy.calls[0].input, {
    ...request,
    SearchConditionExpression: '#0 = :0 AND #1 < :1',
    ProjectionExpression: '#2',
    ExpressionAttributeNames: { '#0': 'shop', '#1': 'price', '#2': 'title' },
    ExpressionAttributeValues: { ':0': { S: 'a' }, ':1': { N: '5' } },
  });
});

test('a vector search takes 50 conditions', () => {
  const build = (count) =>
    builder()
      .withCondition(x.or(...times(count, (i) => N('n').eq(i))))
      .buildForSearchVectors();
  assert.equal(Object.keys(build(50).ExpressionAttributeValues).length, 50);
  refused('limit-exceeded', () => build(51));
});

test.run();
