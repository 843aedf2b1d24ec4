import assert from 'node:assert/strict';
import { applyUpdate, attribute, mergePatch, remove } from 'dynamodb-xspec';
import { test } from 'uvu';
import { property } from '../support/expect.js';
import { document, merged } from '../support/patches.js';

test('mergePatch gives what RFC 7396 does', () =>
  property(5000, document, document, (item, patch) => {
    assert.deepEqual(applyUpdate(mergePatch(patch, item), item), merged(item, patch));
  }));

test('without the stored item, a patch writes its leaves and makes no map', () =>
  property(1000, document, (patch) => {
    const leaves = (object, at) =>
      Object.entries(object).flatMap(([name, value]) => {
        if (value?.constructor === Object) return leaves(value, [...at, name]);
        return value === null ? remove([...at, name]) : attribute([...at, name]).set(value);
      });
    assert.deepEqual(
      mergePatch({ ...patch, gone: new Set(), skipped: undefined }).map(String),
      [...leaves(patch, []), remove('gone')].map(String),
    );
  }));

test.run();
