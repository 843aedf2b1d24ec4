// The evaluator against DynamoDB Local. Local reads the rendered text, so this judges the renderer too.
import assert from 'node:assert/strict';
import { applyUpdate, explain, itemSize, matches, project, XspecError } from 'dynamodb-xspec';
import fc from 'fast-check';
import { test } from 'uvu';
import { drawing, item, unlessRefused, withExactNumbers } from '../support/arbitraries.js';
import { builder, invalidThere, property, tally, updateSpec } from '../support/expect.js';
import { canonical, wire } from '../support/wire.js';

const operatorsIn = (text) => text.match(/[A-Za-z_]{2,}|<>|[<>]=?|[=+-]/g);

test('matches agrees with DynamoDB', async () => {
  const cases = tally();
  await property(2000, item, fc.gen(), async (subject, g) => {
    const draw = drawing(g, subject);
    const condition = unlessRefused(() => draw.condition(draw.chance(50) ? 0 : 3));
    const spec = builder().withCondition(condition).buildForScan();
    await wire.store(subject);
    const expected = await wire.finds(spec);
    assert.equal(matches(condition, subject), expected, `${condition}`);
    assert.equal(explain(condition, subject).length === 0, expected);
    const operators = operatorsIn(spec.FilterExpression);
    cases.add(expected, ...operators, ...operators.map((operator) => `${operator} ${expected}`));
  });
  const operators =
    '= <> < <= > >= BETWEEN IN AND OR NOT size contains begins_with attribute_type attribute_exists attribute_not_exists'.split(
      ' ',
    );
  cases.atLeast(0.3, [true, false]);
  cases.atLeast(0.03, operators);
  cases.atLeast(
    0.005,
    operators.flatMap((operator) => [`${operator} true`, `${operator} false`]),
  );
  cases.report('conditions', [true, false]);
});

test('applyUpdate agrees with DynamoDB, refusals included', async () => {
  const cases = tally();
  await property(2000, item, fc.gen(), async (drawn, g) => {
    const subject = withExactNumbers(drawn);
    const actions = unlessRefused(() => drawing(g, subject, withExactNumbers).actions());
    const spec = unlessRefused(() => updateSpec(actions));
    await wire.store(subject);
    const expected = await wire
      .update(spec)
      .catch((error) => (error.name === 'ValidationException' ? 'refused' : Promise.reject(error)));
    let actual = 'refused';
    try {
      actual = canonical(applyUpdate(actions, subject));
    } catch (error) {
      if (!(error instanceof XspecError && error.code === 'invalid-update')) throw error;
    }
    assert.deepEqual(actual, expected, `${actions.join('; ')}`);
    const outcome = expected === 'refused' ? expected : 'applied';
    cases.add(outcome, ...operatorsIn(spec.UpdateExpression).map((operator) => `${operator} ${outcome}`));
  });
  const operators = 'SET REMOVE ADD DELETE + - if_not_exists list_append'.split(' ');
  cases.atLeast(0.25, ['applied', 'refused']);
  cases.atLeast(
    0.01,
    operators.flatMap((operator) => [`${operator} applied`, `${operator} refused`]),
  );
  cases.report('updates', ['applied', 'refused']);
});

test('project agrees with DynamoDB', async () => {
  const cases = tally();
  await property(1000, item, fc.gen(), async (subject, g) => {
    const paths = drawing(g, subject).paths();
    const spec = unlessRefused(() =>
      builder()
        .addProjections(...paths)
        .buildForGetItem(),
    );
    await wire.store(subject);
    const expected = await wire.read(spec);
    assert.deepEqual(canonical(project(paths, subject)), expected);
    cases.add(
      Object.keys(expected).length ? 'found' : 'empty',
      ...(spec.ProjectionExpression.match(/[.[]/g) ?? []),
    );
  });
  cases.atLeast(0.02, ['found', 'empty', '.', '[']);
  cases.report('projections', ['found', 'empty']);
});

test('itemSize counts what DynamoDB counts, and goes on past its limit', async () => {
  assert.deepEqual(
    [itemSize({ id: 'ada', age: 36 }), itemSize({ a: 'x'.repeat(5_000_000), b: undefined })],
    [10, 5_000_001],
  );
  await property(40, item, async (subject) => {
    const room = 409_600 - itemSize({ ...subject, k: '1', padding: '' });
    await wire.store({ ...subject, padding: 'x'.repeat(room) });
    await invalidThere(wire.store({ ...subject, padding: 'x'.repeat(room + 1) }));
  });
});

test.run();
