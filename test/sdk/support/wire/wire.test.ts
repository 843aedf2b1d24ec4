import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import { marshall, unmarshall } from '@aws-sdk/util-dynamodb';
import { N, NS, setAll } from 'dynamodb-xspec';
import { marshallSpec, table, validated, versioned } from 'dynamodb-xspec/sdk';
import fc from 'fast-check';
import { test } from 'uvu';
import { z } from 'zod';
import { client, createTable } from '../../../support/dynamo.js';
import { property, rejected, updateSpec } from '../../../support/expect.js';

// What the SDK's converter takes and gives without loss.
const number = fc.oneof(
  fc.maxSafeInteger(),
  fc.double({ min: -1e15, max: 1e15, noNaN: true }).filter((n) => Math.abs(n) >= 1e-130),
  fc.bigInt({ min: 2n ** 53n, max: 10n ** 38n - 1n }),
);
const string = fc.string({ unit: 'grapheme' });
const name = fc.string({ minLength: 1 }).filter((text) => text !== 'constructor' && text !== '__proto__');
const setOf = (member) =>
  fc.uniqueArray(member, { minLength: 1, selector: String }).map((all) => new Set(all));
const mapOf = (value) => fc.dictionary(name, value, { maxKeys: 5, noNullPrototype: true });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(string, number, fc.boolean(), fc.constant(null), fc.uint8Array()),
    fc.oneof(setOf(string), setOf(fc.maxSafeInteger()), setOf(fc.uint8Array())),
    fc.array(tie('value'), { maxLength: 5 }),
    mapOf(tie('value')),
  ),
}));

/** A table whose client only shows what it is sent, and answers with `reply`. */
function canned(reply = {}) {
  const sent = [];
  const send = async ({ input }) => sent.push(input) && reply;
  return { sent, items: table({ config: {}, send }, 'items').key('id') };
}

test("the wire form equals the SDK's, in both directions", () =>
  property(2000, mapOf(value), async (attributes) => {
    const item = { ...attributes, id: '1' };
    const Item = marshall(item);
    const { sent, items } = canned({ Item });
    assert.deepEqual(await items.put(item), unmarshall(Item));
    assert.deepEqual(sent[0].Item, Item);
    assert.deepEqual(await items.get({ id: '1' }), unmarshall(Item));
    await items.update({ id: '1' }, setAll({ all: item }));
    assert.deepEqual(sent[2].ExpressionAttributeValues[':0'], { M: Item });
    assert.deepEqual(marshallSpec(updateSpec(setAll({ all: item }))).ExpressionAttributeValues[':0'], {
      M: Item,
    });
  }));

test('a put takes its item in before it returns, and shares nothing with it', async () => {
  const meddler = { beforeWrite: async ({ item }) => void item.list.push('hook') };
  for (const [extensions, expected] of [
    [[], [1]],
    [[versioned('v')], [1]],
    [[meddler], [1, 'hook']],
  ]) {
    const item = { id: '1', list: [1] };
    const put = canned()
      .items.use(...extensions)
      .put(item);
    item.list.push('caller');
    assert.deepEqual([(await put).list, item], [expected, { id: '1', list: [1, 'caller'] }]);
  }
});

test('a NumberValue of another copy of the SDK is written with every digit', async () => {
  const require = createRequire(import.meta.url);
  delete require.cache[require.resolve('@aws-sdk/util-dynamodb')];
  const Other = require('@aws-sdk/util-dynamodb').NumberValueImpl;
  assert.notEqual(Other, NumberValue);
  const digits = `0.${'7'.repeat(38)}`;
  const items = table(client, await createTable(['id:N'])).key('id');
  const key = { id: Other.from('1.50') };
  await items.put({ ...key, put: Other.from(digits) });
  assert.deepEqual(
    await items.update(key, [N('added').add(Other.from(digits)), NS('set').append(Other.from('2'))]),
    {
      id: 1.5,
      put: NumberValue.from(digits),
      added: NumberValue.from(digits),
      set: new Set([2]),
    },
  );
  assert.deepEqual(marshallSpec(updateSpec(N('n').set(Other.from(digits)))).ExpressionAttributeValues, {
    ':0': { N: digits },
  });
});

test("a long fraction is a NumberValue by default, and a number under 'rounded'", async () => {
  const name = await createTable(['id']);
  const [exact, rounded] = [{}, { numbers: 'rounded' }].map((options) =>
    table(client, name, options).key('id'),
  );
  const key = { id: '1' };
  await exact.put({ ...key, total: 250, big: 2n ** 60n });
  assert.deepEqual(
    (await exact.update(key, N('total').add(1.1 * 3))).total,
    NumberValue.from('253.3000000000000003'),
  );
  const expected = { ...key, total: 253.3, big: 2n ** 60n };
  assert.deepEqual([await rounded.get(key), ...(await rounded.scan().toArray())], [expected, expected]);
  const schema = validated(z.object({ total: z.number() }));
  assert.match((await rejected('invalid-item', exact.use(schema).get(key))).message, /numbers: 'rounded'/);
  assert.deepEqual(await rounded.use(schema).get(key), expected);
  // The explanation of a failed condition uses the stored digits too.
  const { failed } = await rejected(
    'condition-failed',
    rounded.delete(key, { condition: N('total').eq(253.3) }),
  );
  assert.equal(failed.length, 1);
});

test.run();
