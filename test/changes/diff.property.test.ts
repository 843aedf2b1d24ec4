import assert from 'node:assert/strict';
import { applyUpdate, diff } from 'dynamodb-xspec';
import fc from 'fast-check';
import { test } from 'uvu';
import { drawing, item, unlessRefused } from '../support/arbitraries.js';
import { property, tally, updateSpec } from '../support/expect.js';
import { canonical, wire } from '../support/wire.js';

test('applying a diff gives the other item, in memory and in DynamoDB', async () => {
  const cases = tally();
  await property(800, item, item, fc.gen(), async (before, unrelated, g) => {
    const draw = drawing(g, before);
    const after = draw.chance(25) ? unrelated : unlessRefused(() => applyUpdate(draw.actions(), before));
    const actions = diff(before, after);
    assert.deepEqual(canonical(applyUpdate(actions, before)), canonical(after));
    assert.deepEqual(diff(after, after), []);
    await wire.store(before);
    assert.deepEqual(
      await (actions.length ? wire.update(updateSpec(actions)) : wire.read()),
      canonical(after),
    );
    cases.add(...(actions.join(' ').match(/SET|REMOVE|ADD|DELETE|list_append/g) ?? []));
  });
  cases.atLeast(0.005, ['SET', 'REMOVE', 'ADD', 'DELETE', 'list_append']);
});

test.run();
