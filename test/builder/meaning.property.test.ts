// A fluent call means what its hand-written form does. DynamoDB Local runs both, so a call that makes the wrong tree fails.
// A refusal is an outcome too. No draw has a value of the wrong type, or meets a refusal that docs/errors.md calls deliberate.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import * as x from 'dynamodb-xspec';
import fc from 'fast-check';
import { test } from 'uvu';
import { drawing, item, ofType, orNothing, TYPES, withExactNumbers } from '../support/arbitraries.js';
import { property, tally } from '../support/expect.js';
import { canonical, wire } from '../support/wire.js';
import { meanings } from './meanings.js';

/** It has attributes of every type, so that each call finds something to work on. */
const richItem = fc
  .tuple(item, fc.record(Object.fromEntries(TYPES.map((type) => [`of ${type}`, ofType[type]]))))
  .map(([some, each]) => withExactNumbers({ ...some, ...each }));

const REFUSED = 'refused';
const outcomeOf = (sending) =>
  sending.catch((error) => (error.name === 'ValidationException' ? REFUSED : Promise.reject(error)));
const met = new Set();

/** `send(spec)` gives DynamoDB's outcome, and `evaluate(made, subject)` the library's own. Resolves to the calls that exist. */
async function compare({ runs, drawPart, field, build, send, evaluate, labelOf }) {
  const cases = tally();
  let drawers: unknown;
  await property(runs, richItem, fc.gen(), async (subject, g) => {
    const used = [];
    const draw = drawing(g, subject, withExactNumbers);
    drawers = meanings(draw, used);
    const { make, text } = drawPart(drawers, draw);
    const hand = drawers.byHand(field, text);
    const run = (spec) => wire.store(subject).then(() => outcomeOf(send(spec)));

    const expected = await run(hand);
    const spec = orNothing(() => build(make()));
    const about = inspect({ hand, spec }, { depth: 9 });
    assert.deepEqual(spec ? await run(spec) : REFUSED, expected, about);
    if (spec) assert.deepEqual(orNothing(() => evaluate(make(), subject)) ?? REFUSED, expected, about);
    cases.add(
      expected === REFUSED ? (spec ? 'refused for the item' : 'refused at once') : labelOf(expected, subject),
    );
    if (expected !== REFUSED) for (const name of used) met.add(name);
  });
  return { cases, drawers };
}

const assertMet = (names) =>
  process.env.XSPEC_NO_TALLY ||
  assert.deepEqual(
    names.filter((name) => !met.has(name)),
    [],
    'these calls were never accepted',
  );

test('a condition holds exactly when its hand-written form does', async () => {
  const { cases, drawers } = await compare({
    runs: 2000,
    drawPart: ({ condition }, { pick }) => condition(pick(0, 0, 1, 3)),
    field: 'FilterExpression',
    build: (filter) => x.forScan({ filter }),
    send: wire.finds,
    evaluate: x.matches,
    labelOf: String,
  });
  const outcomes = ['true', 'false', 'refused at once'];
  cases.report('conditions', outcomes);
  cases.atLeast(0.03, outcomes);
  assertMet([
    ...drawers.terms,
    'and',
    'or',
    'and()',
    'or()',
    'negate',
    'not',
    'parenthesize',
    'a path as text',
    'a path in segments',
  ]);
});

test('an update leaves the item that its hand-written form does', async () => {
  const { cases, drawers } = await compare({
    runs: 2000,
    drawPart: ({ update }) => update(),
    field: 'UpdateExpression',
    build: x.forUpdate,
    send: wire.update,
    evaluate: (actions, subject) => canonical(x.applyUpdate(actions, subject)),
    labelOf: () => 'applied',
  });
  const outcomes = ['applied', 'refused for the item', 'refused at once'];
  cases.report('updates', outcomes);
  cases.atLeast(0.03, outcomes);
  assertMet([...drawers.actions, 'if_not_exists', 'minus()', 'remove()']);
});

test('a projection reads what its hand-written form does', async () => {
  const { cases } = await compare({
    runs: 300,
    drawPart: ({ projection }) => projection(),
    field: 'ProjectionExpression',
    build: x.forGet,
    send: wire.read,
    evaluate: (paths, subject) => canonical(x.project(paths, subject)),
    labelOf: () => 'read',
  });
  cases.atLeast(0.5, ['read']);
});

test('every method of an operand has a meaning here', () => {
  const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(x.S('a')));
  assertMet(methods.filter((name) => !['constructor', 'toString'].includes(name)));
});

test.run();
