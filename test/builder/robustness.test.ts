// Whatever comes in, the answer is a result or an XspecError.
import assert from 'node:assert/strict';
import * as x from 'dynamodb-xspec';
import { table } from 'dynamodb-xspec/sdk';
import fc from 'fast-check';
import { test } from 'uvu';
import { drawing, item, orNothing, randomBuilder, unlessRefused } from '../support/arbitraries.js';
import { succeed } from '../support/consumer.js';
import { client, createTable } from '../support/dynamo.js';
import { property, tally, times } from '../support/expect.js';

const piece = fc.oneof(
  fc.constantFrom(
    ...'. [ ] [0] [x] -1 1e9 ( ) , # : #0 :0 = + size NOT __proto__ \ud83d A _'.split(' '),
    ' ',
    '',
  ),
  fc.string({ unit: 'binary', maxLength: 2 }),
);
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), piece), { maxLength: 3 });
const mutate = (text, changes) =>
  changes.reduce((before, [at, cut, inserted]) => {
    const start = at % (before.length + 1);
    return before.slice(0, start) + inserted + before.slice(start + cut);
  }, text);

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

test('a mutated cursor is refused, or resumes', async () => {
  const items = table(client, await createTable(['org', 'id:N'])).key('org', 'id');
  await items.batchWrite({ put: times(9, (id) => ({ org: `é${id}`, id })) });
  const { cursor } = await items.scan({ limit: 2, segments: 3 }).page();
  const outcomes = tally();
  await property(600, edits, async (changes) => {
    const read = items.scan({ limit: 2, segments: 3, cursor: mutate(cursor, changes) }).page();
    outcomes.add(
      await read.then(
        ({ items }) => items.length,
        (error) => error.code ?? Promise.reject(error),
      ),
    );
  });
  outcomes.atLeast(0.1, [2, 'invalid-cursor']);
});

test('oversized input is refused within 128 MB of heap', () => {
  const output = succeed('node', ['--max-old-space-size=128', 'bench/oversized.js', '--codes']);
  assert.deepEqual([...new Set(JSON.parse(output))], ['limit-exceeded']);
});

test.run();
