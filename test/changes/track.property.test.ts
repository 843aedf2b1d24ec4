import assert from 'node:assert/strict';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import { applyUpdate, L, M, minus, N, remove, SS, track } from 'dynamodb-xspec';
import fc from 'fast-check';
import { test } from 'uvu';
import {
  attempt,
  drawing,
  item,
  orNothing,
  unlessRefused,
  withExactNumbers,
} from '../support/arbitraries.js';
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

const [n, o, l, tags] = [N('n'), N('o'), L('l'), SS('tags')];
/** Steps that the manual does not list among those that cannot be folded, by the attribute that they change. */
const FOLDABLE = [
  (i) => [
    n.add(i),
    n.set(n.plus(i)),
    n.set(n.minus(i)),
    n.set(minus(i, n)),
    n.set(i),
    n.setIfNotExists(i),
    n.set(n.ifNotExists(0).plus(i)),
    n.set(o),
    n.set(o.plus(i)),
  ],
  (i) => [n.add(i), n.remove(), n.set(i), n.setIfNotExists(i)],
  (i) => [l.append(i), l.set(l.listAppend(i)), l.set([i])],
  (i) => [l.prepend(i), l.set([i]), l.remove()],
  (i) => [tags.append(`${i}`), tags.set('x', `${i}`)],
  (i) => [tags.delete(`${i}`), tags.remove(), tags.set('x', `${i}`)],
  (i) => [remove(['l', i]), N(['l', i]).set(20), N(['l', i]).add(1), N('copy').set(N(['l', i]))],
  (i) => [
    M('m').set({ x: i }),
    N('m.x').add(i),
    N('m.y').set(i),
    remove('m.y'),
    N('m.x').set(N('m.x').plus(1)),
  ],
];

test('steps that one update can hold are folded, and isModified tells what it writes', () =>
  property(2000, fc.constantFrom(...FOLDABLE), fc.gen(), (stepsFor, g) => {
    const { pick, chance, several } = drawing(g, {});
    const original = { n: 1, o: 2, l: times(16, (i) => i), m: { x: 1 }, tags: new Set(['a', '1', '2']) };
    const steps = several(5, () => pick(...stepsFor(pick(0, 1, 2, 9, 10))));
    const changes = track(original);
    assert.equal(changes.update([]).isModified(), false);
    // Overlapping actions of one call are taken in order.
    const onOnePath = steps.every((step) => /^\w+ (n|tags) /.test(`${step} `));
    if (onOnePath && chance(50)) changes.update(steps);
    else for (const step of steps) changes.update(step);

    for (const start of [original, { ...original, n: 5, o: 7, l: times(16, (i) => 2 * i) }]) {
      const expected = steps.reduce((before, step) => applyUpdate(step, before), start);
      assert.deepEqual(applyUpdate(changes.actions, start), expected, steps.join(' | '));
    }
    const targets = changes.actions.map((action) => `${action}`.split(' ')[1]);
    const removed = changes.actions
      .flatMap((action) => /^REMOVE l\[(\d+)/.exec(action)?.[1] ?? [])
      .map(Number);
    for (const path of ['n', 'o', 'tags', 'm', 'm.x', 'm.y', 'l', 'l[0]', 'l[1]', 'l[9]', 'l[12]']) {
      const isWritten = targets.some((target) =>
        [
          [path, target],
          [target, path],
        ].some(([a, b]) => a === b || /^[.[]/.test(a.startsWith(b) ? a.slice(b.length) : '')),
      );
      const isShifted = removed.some((index) => index < Number(/\d+/.exec(path)));
      assert.equal(changes.isModified(path), isWritten || isShifted, `${path} in ${changes.actions}`);
    }
    assert.equal(changes.isModified(), true);
  }));

test('a tracker of a key alone folds only what holds for every stored list', async () => {
  const cases = tally();
  await property(1500, fc.gen(), (g) => {
    const { pick, several } = drawing(g, {});
    const at = () => ['l', pick(0, 0, 1, 2, 3, 10)];
    const steps = several(4, () =>
      pick(
        () => N(at()).set(pick(5, 6)),
        () => N(at()).add(1),
        () => remove(at()),
      )(),
    );
    const known = pick({}, {}, { l: [] }, { l: [1, 2] });
    const { result: changes, code } = attempt(() =>
      steps.reduce((each, step) => each.update(step), track(known)),
    );
    assert.ok(changes || (code === 'overlapping-paths' && steps.length > 1), steps.join(' | '));
    // Element 0 is where its index says, however long the list is.
    if (steps.every((step) => /^(SET|ADD) l\[0]/.test(step))) assert.ok(changes);
    cases.add(code ?? 'folded');
    for (const l of changes && known.l ? [known.l] : changes ? [times(12, (i) => i)] : []) {
      const expected = steps.reduce((before, step) => applyUpdate(step, before), { l });
      assert.deepEqual(applyUpdate(changes.actions, { l }), expected, steps.join(' | '));
    }
  });
  cases.atLeast(0.02, ['folded', 'overlapping-paths']);
});

test('a sum that no number holds exactly is refused, unless it is given as a NumberValue', () =>
  property(
    100,
    fc.constantFrom(0.5, 1e-20),
    fc.boolean(),
    fc.constantFrom('n', 'm.x', 'l[0]'),
    (small, isWrapped, path) => {
      const amount = isWrapped ? NumberValue.from(`${small}`) : small;
      const start = [N('n').set(1), M('m').set({ x: 1, y: 1 }), L('l').set([1, 1])];
      const { code } = attempt(() => track({}).update(start).update(N(path).add(amount)));
      assert.equal(code, small < 0.5 && !isWrapped ? 'overlapping-paths' : undefined);
    },
  ));

test('an element of a list that was not read is used again only if all before it were written', () =>
  property(100, fc.uniqueArray(fc.nat(3), { minLength: 1 }), (indexes) => {
    const [again] = indexes;
    const { code } = attempt(() =>
      track({})
        .update(indexes.map((i) => N(['l', i]).set(1)))
        .update(N(['l', again]).add(1)),
    );
    assert.equal(
      code,
      times(again, (i) => i).every((i) => indexes.includes(i)) ? undefined : 'overlapping-paths',
    );
  }));

test.run();
