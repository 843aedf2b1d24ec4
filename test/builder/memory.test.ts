// The core keeps little, shares nothing that can be changed, and takes time in proportion.
import assert from 'node:assert/strict';
import * as x from 'dynamodb-xspec';
import { test } from 'uvu';
import { succeed } from '../support/consumer.js';

test('paths that are cut from large texts keep none of those in memory', () => {
  const program = `import { S } from './dist/index.js';
    for (let i = 0; i < 900; i++) S(JSON.parse(JSON.stringify('a.long.enough.path' + i + '\\n' + 'x'.repeat(200_000))).split('\\n')[0]);
    console.log(process.memoryUsage().heapUsed < 100e6);`;
  assert.equal(succeed('node', ['--max-old-space-size=128', '--input-type=module', '-e', program]), 'true\n');
});

test('an action that has nothing to do is a new array each time', () => {
  for (const empty of [() => x.L('l').append(), () => x.L('l').prepend(), () => x.SS('s').delete([])]) {
    empty().push(x.remove('a'));
    assert.deepEqual(empty(), []);
  }
});

test('a bare Proxy of a Set or a Map is refused, and one that works is taken', () => {
  const forwarding = { get: (target, name) => target[name]?.bind?.(target) ?? target[name] };
  for (const collection of [new Set(['a']), new Map([['a', 1]])]) {
    const bare = new Proxy(collection, {});
    for (const call of [
      () => x.attribute('a').set(bare),
      () => x.M('a').set({ inside: bare }),
      () => x.SS('a').append(bare),
      () => x.S('a').in(bare),
      () => x.setAll({ a: bare }),
      () => x.mergePatch({ a: bare }),
      () => x.itemSize({ a: bare }),
    ])
      assert.throws(call, { code: 'invalid-value' });
    assert.equal(
      `${x.attribute('a').set(new Proxy(collection, forwarding))}`,
      `${x.attribute('a').set(collection)}`,
    );
  }
});

test('a long list that is changed between two actions is copied as it is each time', () => {
  const list = Array(2000).fill(1);
  const first = x.L('a').set(list);
  list[0] = 2;
  const { a, b } = x.applyUpdate([first, x.L('b').set(list)], {});
  assert.deepEqual([a[0], b[0]], [1, 2]);
});

test('joining a long list to itself 150 times is refused within 128 MB of heap', () => {
  const program = `import { applyUpdate, L } from './dist/index.js';
    const actions = Array.from({ length: 150 }, (_, i) => L('a' + i).set(L('l').listAppend(L('l'))));
    try { applyUpdate(actions, { l: Array(150_000).fill(true) }); } catch (error) { console.log(error.code); }`;
  assert.equal(
    succeed('node', ['--max-old-space-size=128', '--input-type=module', '-e', program]),
    'invalid-update\n',
  );
});

test.run();
