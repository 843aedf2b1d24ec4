import assert from 'node:assert/strict';
import { applyUpdate, track } from 'dynamodb-xspec';
import fc from 'fast-check';
import { test } from 'uvu';
import { drawing, item, orNothing, unlessRefused, withExactNumbers } from '../support/arbitraries.js';
import { property, tally, times } from '../support/expect.js';
import { canonical } from '../support/wire.js';

test('the folded update does what the changes do one by one, to the original and to a newer item', async () => {
  const cases = tally();
  await property(4000, item, fc.gen(), (drawn, g) => {
    const subject = withExactNumbers(drawn);
    const changes = track(subject);
    const focus = drawing(g, subject).place();
    const steps = [];
    let expected = subject;
    for (let i = 0; i < 5; i++) {
      const draw = drawing(g, expected, withExactNumbers);
      const step = orNothing(() => times(draw.chance(80) ? 1 : 2, () => draw.action(focus)));
      const next = step && orNothing(() => applyUpdate(step, expected));
      if (!next) continue;
      const count = changes.actions.length;
      try {
        changes.update(step);
        expected = next;
        steps.push(step);
        cases.add(changes.actions.length < count + step.length ? 'folded' : 'added');
      } catch (error) {
        assert.equal(error.code, 'overlapping-paths', error.stack);
        cases.add('refused');
      }
      assert.deepEqual(
        canonical(applyUpdate(changes.actions, changes.original)),
        canonical(expected),
        steps.join(' | '),
      );
      assert.deepEqual(canonical(changes.current), canonical(expected));
    }
    // Another writer changed every number and string meanwhile: folding must not have trusted the old ones.
    const newer = unlessRefused(() => applyUpdate(drawing(g, subject).perturbation(), subject));
    const stepwise = unlessRefused(() => steps.reduce((before, step) => applyUpdate(step, before), newer));
    assert.deepEqual(
      canonical(unlessRefused(() => applyUpdate(changes.actions, newer))),
      canonical(stepwise),
      steps.join(' | '),
    );
  });
  cases.atLeast(0.2, ['folded', 'added']);
  cases.atLeast(0.01, ['refused']);
  cases.report('tracked steps', ['folded', 'added', 'refused']);
});

test.run();
