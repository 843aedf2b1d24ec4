import assert from 'node:assert/strict';
import * as x from 'dynamodb-xspec';
import fc from 'fast-check';
import { test } from 'uvu';
import { anyOperation, drawing, item, randomBuilder, unlessRefused } from '../support/arbitraries.js';
import { builder, property, tally } from '../support/expect.js';

const { parseCondition, parseProjection, parseSpec, parseUpdate } = x;

const draw = (g, subject, kind) =>
  unlessRefused(() => randomBuilder(drawing(g, subject), kind)[`buildFor${kind}`]());

test('building what was parsed gives the same spec', async () => {
  const kinds = tally();
  await property(2000, item, anyOperation, fc.gen(), (subject, kind, g) => {
    const spec = draw(g, subject, kind);
    assert.deepEqual(parseSpec(spec)[`buildFor${kind}`](), spec);
    kinds.add(...Object.keys(spec));
  });
  kinds.atLeast(0.03, ['UpdateExpression', 'FilterExpression', 'SearchConditionExpression']);
});

test('a parsed condition decides as the original does', async () => {
  const outcomes = tally();
  await property(2000, item, item, fc.gen(), (subject, other, g) => {
    const condition = unlessRefused(() => drawing(g, subject).condition(5));
    const spec = builder().withCondition(condition).buildForScan();
    const parsed = parseCondition(spec.FilterExpression, spec);
    for (const each of [subject, other]) assert.equal(x.matches(parsed, each), x.matches(condition, each));
    outcomes.add(x.matches(parsed, subject));
  });
  outcomes.atLeast(0.3, [true, false]);
});

const piece = fc.oneof(
  fc.constantFrom(
    ...'( ) ( ) , . [ ] 0 = <> < + - #0 :0 :1 #n a AND OR NOT IN BETWEEN SET ADD REMOVE size if_not_exists list_append contains attribute_type'.split(
      ' ',
    ),
  ),
  fc.string({ unit: 'binary', maxLength: 2 }),
);

test('random and mutated text gives nodes or an XspecError', async () => {
  const outcomes = tally();
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), fc.array(piece, { maxLength: 2 })), { maxLength: 3 });
  await property(3000, item, fc.gen(), edits, fc.array(piece), (subject, g, changes, noise) => {
    const spec = draw(g, subject, 'Update');
    const mutate = (text = '') =>
      changes.reduce((before, [at, cut, pieces]) => {
        const start = at % (before.length + 1);
        return before.slice(0, start) + pieces.join(' ') + before.slice(start + cut);
      }, text);
    for (const text of [mutate(spec.UpdateExpression), mutate(spec.ConditionExpression), noise.join(' ')]) {
      for (const parse of [parseCondition, parseUpdate, parseProjection]) {
        try {
          outcomes.add(`${parse(text, spec)}` && 'parsed');
        } catch (error) {
          assert.ok(error instanceof x.XspecError, error.stack);
          outcomes.add('refused');
        }
      }
    }
  });
  outcomes.atLeast(0.03, ['parsed', 'refused']);
});

test.run();
