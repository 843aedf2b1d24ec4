import assert from 'node:assert/strict';
import * as doc from '@aws-sdk/lib-dynamodb';
import { remove, S } from 'dynamodb-xspec';
import fc from 'fast-check';
import { test } from 'uvu';
import { drawing, item, operation, randomBuilder, unlessRefused } from '../support/arbitraries.js';
import { documentClient, Key, store, TableName } from '../support/dynamo.js';
import { property, tally } from '../support/expect.js';

const draw = (g, subject, kind) =>
  unlessRefused(() => {
    const builder = randomBuilder(drawing(g, subject), kind);
    return { builder, spec: builder[`buildFor${kind}`]() };
  });

const commands = {
  Update: (spec) => new doc.UpdateCommand({ TableName, Key, ...spec }),
  Put: (spec) => new doc.PutCommand({ TableName, Item: Key, ...spec }),
  DeleteItem: (spec) => new doc.DeleteCommand({ TableName, Key, ...spec }),
  GetItem: (spec) => new doc.GetCommand({ TableName, Key, ...spec }),
  Query: (spec) => new doc.QueryCommand({ TableName, ...spec }),
  Scan: (spec) => new doc.ScanCommand({ TableName, ...spec }),
  ConditionCheck: (spec) =>
    new doc.TransactWriteCommand({ TransactItems: [{ ConditionCheck: { TableName, Key, ...spec } }] }),
};

test('DynamoDB never finds fault with a request that builds', async () => {
  const kinds = tally();
  await property(1500, item, operation, fc.gen(), async (subject, kind, g) => {
    const { builder, spec } = draw(g, subject, kind);
    // An update gets a condition that fails, so the request is validated but meets no stored value.
    const sent =
      kind === 'Update'
        ? unlessRefused(() => builder.addCondition(S('k').eq('never')).buildForUpdate())
        : spec;
    await store({});
    const outcome = await documentClient.send(commands[kind](sent)).then(
      () => 'done',
      (error) => error,
    );
    assert.match(
      outcome.name ?? outcome,
      /^(done|ConditionalCheckFailedException|TransactionCanceledException)$/,
      `${outcome}`,
    );
    kinds.add(kind);
  });
  kinds.atLeast(0.05, Object.keys(commands));
});

test('the placeholders that are used are those defined, numbered by first appearance', () =>
  property(1500, item, operation, fc.gen(), (subject, kind, g) => {
    const {
      ExpressionAttributeNames = {},
      ExpressionAttributeValues = {},
      ...texts
    } = draw(g, subject, kind).spec;
    for (const [sign, defined] of [
      ['#', ExpressionAttributeNames],
      [':', ExpressionAttributeValues],
    ]) {
      const used = [
        ...new Set(
          Object.values(texts)
            .join(' ')
            .match(new RegExp(`${sign}\\d+`, 'g')),
        ),
      ];
      assert.deepEqual(used, Object.keys(defined));
      assert.deepEqual(
        used,
        used.map((_, i) => sign + i),
      );
    }
  }));

test('neither building nor changing a clone changes a builder', () =>
  property(500, item, operation, fc.gen(), (subject, kind, g) => {
    const { builder, spec } = draw(g, subject, kind);
    const clone = builder.clone();
    assert.deepEqual(clone[`buildFor${kind}`](), spec);
    clone
      .addUpdate(remove('z'))
      .addCondition(S('z').exists())
      .withKeyCondition(S('z').eq('z'))
      .addProjection('z');
    assert.deepEqual(builder[`buildFor${kind}`](), spec);
  }));

test.run();
