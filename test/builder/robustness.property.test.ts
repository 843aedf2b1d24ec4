import assert from 'node:assert/strict';
import * as x from 'dynamodb-xspec';
import fc from 'fast-check';
import { test } from 'uvu';
import { drawing, item, orNothing, randomBuilder, unlessRefused } from '../support/arbitraries.js';
import { edits, mutate } from '../support/edits.js';
import { property, tally } from '../support/expect.js';

test('a mutated expression is refused, or builds and evaluates', async () => {
  const outcomes = tally();
  await property(1500, item, fc.gen(), edits, fc.boolean(), (subject, g, changes, isUpdate) => {
    const spec = unlessRefused(() => randomBuilder(drawing(g, subject), 'Update').buildForUpdate());
    const field = isUpdate ? 'UpdateExpression' : 'ConditionExpression';
    const text = mutate(spec[field] ?? '', changes);
    const built = orNothing(() => x.parseSpec({ ...spec, [field]: text }).buildForUpdate());
    orNothing(() => x.applyUpdate(x.parseUpdate(text, spec), subject));
    orNothing(() => x.explain(x.parseCondition(text, spec), subject));
    outcomes.add(built ? 'built' : 'refused');
  });
  outcomes.atLeast(0.1, ['built', 'refused']);
});

test('a mutated path is refused, or reads back as it was written', async () => {
  const outcomes = tally();
  await property(3000, fc.constantFrom('a', 'a.b[2].c', 'l[0][1]'), edits, item, (path, changes, subject) => {
    const operand = orNothing(() => x.attribute(mutate(path, changes)));
    outcomes.add(operand ? 'read' : 'refused');
    if (!operand) return;
    assert.equal(`${x.attribute(`${operand}`)}`, `${operand}`);
    orNothing(() => x.applyUpdate(operand.set(1), subject));
    x.project([operand], subject);
  });
  outcomes.atLeast(0.1, ['read', 'refused']);
});

test('any value in any position is refused, or builds', async () => {
  const anything = fc.anything({
    withBigInt: true,
    withBoxedValues: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
    withSparseArray: true,
    withTypedArray: true,
  });
  const calls = [
    (value) => x.attribute('a').set(value),
    (value) => x.attribute('a').in(value),
    (value) => x.SS('a').append(value),
    (value) => x.S(value),
    (value) => x.setAll(value),
    (value) => x.mergePatch(value, {}),
    (value) => x.and(value),
    (value) => x.diff({}, value),
    (value) => x.parseSpec(value),
    (value) => x.parseCondition('#0 = :0', { ExpressionAttributeNames: { '#0': value } }),
    (value) => x.project(value, {}),
    (value) => x.matches(x.S('a').exists(), value),
    (value) => new x.ExpressionSpecBuilder().addUpdate(value),
  ];
  const outcomes = tally();
  await property(1000, anything, (value) => {
    for (const call of calls) outcomes.add(orNothing(() => call(value)) === undefined ? 'refused' : 'taken');
  });
  outcomes.atLeast(0.05, ['taken', 'refused']);
});

test.run();
