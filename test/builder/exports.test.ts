import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as x from 'dynamodb-xspec';
import { test } from 'uvu';
import { root } from '../support/consumer.js';

test('every export of the root entry takes part in a property', () => {
  const text = readdirSync(join(root, 'test'), { recursive: true })
    .filter((file) => /\.property\.test\.ts$|meanings\.ts$/.test(file))
    .map((file) => readFileSync(join(root, 'test', file), 'utf8'))
    .join('');
  assert.deepEqual(
    Object.keys(x).filter((name) => !new RegExp(`x\\.${name}\\b|\\b${name}\\(|'${name}'`).test(text)),
    [],
  );
});

test.run();
