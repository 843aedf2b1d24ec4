import assert from 'node:assert/strict';
import { applyUpdate, mergePatch } from 'dynamodb-xspec';
import { test } from 'uvu';
import { property } from '../support/expect.js';
import { document, merged } from '../support/patches.js';

test('mergePatch gives what RFC 7396 does', () =>
  property(5000, document, document, (item, patch) => {
    assert.deepEqual(applyUpdate(mergePatch(patch, item), item), merged(item, patch));
  }));

test.run();
