import assert from 'node:assert/strict';
import { UpdateCommand } from '@aws-sdk/lib-dynamodb';
import { diff, L, M, minus, N, remove, S, SS, track } from 'dynamodb-xspec';
import { test } from 'uvu';
import { documentClient, Key, read, store, TableName } from '../support/dynamo.js';
import { refused, times, updateSpec } from '../support/expect.js';

const [n, l, tags] = [N('n'), L('l'), SS('tags')];
const original = { n: 1, o: 2, l: [0, 1, 2], sets: [new Set(['a']), 1], m: { x: 1 }, tags: new Set(['a']) };
const tracked = (steps) => steps.reduce((changes, step) => changes.update(step), track(original));

for (const [name, steps, expected] of [
  ['increments stay ADD', [n.add(0.1), S('s').set('x'), n.add(0.2)], ['ADD n 0.3', 'SET s = "x"']],
  ['sums stay sums', [n.set(n.plus(1)), n.set(n.minus(3)), n.add(10)], ['SET n = n + 8']],
  ['a sum after ADD stays relative', [n.add(1), n.set(minus(10, n))], ['SET n = 9 - if_not_exists(n,0)']],
  ['appends stay appends', [l.append(3), l.append(4)], ['SET l = list_append(if_not_exists(l,[]), [3, 4])']],
  [
    'prepends stay prepends',
    [l.prepend(3), l.prepend(4)],
    ['SET l = list_append([4, 3], if_not_exists(l,[]))'],
  ],
  ['added members gather', [tags.append('b'), tags.append('c', 'b')], ['ADD tags <<"b", "c">>']],
  ['deleted members gather', [tags.delete('a'), tags.delete('b')], ['DELETE tags <<"a", "b">>']],
  ['a write replaces what it covers', [N('m.x').add(1), N('m.y').set(1), remove('m')], ['REMOVE m']],
  [
    'a change inside a written value joins it',
    [M('m').set({ a: 1 }), N('m.a').add(1), N('m.b').set(N('m.a'))],
    ['SET m = {"a": 2, "b": 2}'],
  ],
  ['an increment after a removal starts from 0', [n.remove(), n.add(5)], ['SET n = 5']],
  ['a read sees the earlier write', [n.add(1), N('o').set(n)], ['ADD n 1', 'SET o = if_not_exists(n,0) + 1']],
  [
    'indexes follow earlier removals',
    [remove('l[0]'), remove('l[0]'), N('l[0]').add(1)],
    ['REMOVE l[0]', 'REMOVE l[1]', 'ADD l[2] 1'],
  ],
  [
    'writes right at the end keep their indexes',
    [N('l[3]').set(3), N('l[4]').set(4), N('l[3]').add(1)],
    ['SET l[3] = 4', 'SET l[4] = 4'],
  ],
  ['the actions of one call are one step', [[n.set(N('o')), N('o').set(n)]], ['SET n = o', 'SET o = n']],
  ['a diff is one step', [l.set([5, 6, 7]), diff({ l: [5, 6, 7] }, { l: [7] })], ['SET l = [7]']],
  ['overlapping actions of one call are taken in order', [[n.add(1), n.add(2)]], ['ADD n 3']],
]) {
  test(name, () => assert.deepEqual(tracked(steps).actions.map(String), expected));
}

for (const [name, code, first, second] of [
  ['appending to a set and deleting from it', 'overlapping-paths', tags.append('b'), tags.delete('b')],
  ['appending and prepending', 'overlapping-paths', l.append(1), l.prepend(1)],
  ['appending and setting an element', 'overlapping-paths', l.append(1), N('l[0]').set(1)],
  ['copying a map that has changed', 'overlapping-paths', N('m.x').add(1), M('copy').set(M('m'))],
  ['an index behind a DELETE', 'overlapping-paths', SS('sets[0]').delete('b'), N('sets[1]').set(2)],
  ['an element that a write past the end made', 'overlapping-paths', N('l[9]').set(1), N('l[3]').add(1)],
  [
    'a read of an element that a write past the end made',
    'overlapping-paths',
    N('l[9]').set(1),
    N('z').set(N('l[3]').ifNotExists(0)),
  ],
  ['a sum that could only be sent rounded', 'overlapping-paths', n.add(1e15), n.add(0.01)],
  ['a write under a removed parent', 'invalid-update', remove('m'), N('m.x').set(1)],
  [
    'a write under a parent that the written value lacks',
    'invalid-update',
    M('m').set({}),
    N('m.a.b').set(1),
  ],
  ['an increment of a string', 'invalid-update', S('n').set('x'), n.add(1)],
]) {
  test(`${name} is refused, and leaves the tracker as it was`, () => {
    const changes = tracked([first]);
    const state = () => [changes.actions.map(String), changes.current];
    const before = state();
    refused(code, () => changes.update(S('fine').set('x'), second));
    assert.deepEqual(state(), before);
  });
}

test('a tracker shows the item before and after, and what was modified', () => {
  const source = structuredClone(original);
  const changes = track(source);
  assert.equal(changes.isModified(), false);
  changes.update(N('m.x').add(2), remove('l[1]'));
  source.m.x = 99;
  changes.current.m.x = 99;
  assert.deepEqual(changes.original, original);
  assert.deepEqual(changes.current, { ...original, m: { x: 3 }, l: [0, 2] });
  const paths = [undefined, 'm', N('m.x'), ['m', 'x', 'y'], 'l[2]', 'm.y', 'n', 'l[0]'];
  assert.deepEqual(
    paths.map((path) => changes.isModified(path)),
    [true, true, true, true, true, false, false, false],
  );
});

test('an element that may lie past the end of an unread list is written only once', () => {
  const blind = () => track({ id: '1' });
  for (const second of [N('l[99]').set(2), N('l[99]').add(1), remove('l[99]')]) {
    refused('overlapping-paths', () => blind().update(N('l[99]').set(1)).update(second));
  }
  assert.equal(`${blind().update(N('l[0]').set(1)).update(N('l[0]').set(2)).actions}`, 'SET l[0] = 2');
  assert.equal(`${blind().update(remove('l[5]')).update(remove('l[5]')).actions}`, 'REMOVE l[5],REMOVE l[6]');
});

test('a parent that the original lacks is taken to exist', () => {
  const changes = track({ k: '1' })
    .update(N('a.b.c').add(2), remove('m.x'), N('l[4].n').add(1))
    .update(N('a.b.c').add(3), N('l[4].n').add(1));
  assert.deepEqual(changes.actions.map(String), ['ADD a.b.c 5', 'REMOVE m.x', 'ADD l[4].n 2']);
  assert.deepEqual(changes.current.a, { b: { c: 5 } });
});

test('more actions than could ever be sent are refused', () => {
  refused('limit-exceeded', () => track({}).update(times(100_000, (i) => remove(`a${i}`))));
});

test('twenty trackers on one stale read lose no increment', async () => {
  await store({ balances: { gold: 1 } });
  const stale = await read();
  await Promise.all(
    times(20, () => {
      const changes = track(stale)
        .update(N('balances.gold').add(2))
        .update(N(['balances', 'gold']).add(3));
      return documentClient.send(new UpdateCommand({ TableName, Key, ...updateSpec(changes.actions) }));
    }),
  );
  assert.deepEqual(await read(), { balances: { gold: 101 } });
});

test.run();
