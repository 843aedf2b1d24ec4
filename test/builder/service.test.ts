// Where the live service differs from DynamoDB Local, the library follows the service.
import assert from 'node:assert/strict';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import { applyUpdate, attribute, N, remove, S } from 'dynamodb-xspec';
import { test } from 'uvu';
import { decide } from '../support/dynamo.js';
import { conditionSpec, nest, refused, updateSpec } from '../support/expect.js';

test('an update that only removes stores nothing on a missing item, at any depth', () => {
  assert.deepEqual(applyUpdate(['top', 'map.entry', 'list[4]'].map(remove), undefined), {});
  refused('invalid-update', () => applyUpdate(remove('map.entry'), {}));
  refused('invalid-update', () => applyUpdate([remove('map.entry'), N('n').add(1)], undefined));
});

test("a zero's exponent must be in range too", () => {
  const set = (text) => N('n').set(NumberValue.from(text));
  for (const text of ['0e125', '0.00e127', '-0E-130']) assert.equal(applyUpdate(set(text), {}).n.value, text);
  for (const text of ['0e126', '-0e999', '0E-131']) refused('invalid-value', () => set(text));
});

test('a value in a condition may have 31 levels, which every region takes', async () => {
  assert.equal(await decide({}, conditionSpec(attribute('m.x').ne(nest(31, new Set([1]))))), true);
  refused('limit-exceeded', () => attribute('m.x').ne(nest(32)));
  refused('limit-exceeded', () => attribute('m.x').in(1, [nest(31)]));
});

test('the bytes that most regions add to an update are not held against it', () => {
  const room = 409_600 - 'k1'.length - 'text'.length;
  assert.equal(updateSpec(S('text').set('x'.repeat(room))).ExpressionAttributeValues[':0'].length, room);
});

test.run();
