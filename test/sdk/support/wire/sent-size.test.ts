import assert from 'node:assert/strict';
import { test } from 'uvu';
import { sentSize } from '../../../../src/sdk/support/wire/sent-size.js';
import { itemToWire } from '../../../../src/sdk/support/wire/to-wire.js';
import { item as anyItem } from '../../../support/arbitraries.js';
import { property } from '../../../support/expect.js';

test('the size of an item as sent is never underestimated', () =>
  property(1000, anyItem, (attributes) => {
    const { item, size } = itemToWire({ ...attributes, controls: '\u0001\n"', huge: new Set([10n ** 125n]) });
    const json = JSON.stringify(item, (_, part) =>
      part instanceof Uint8Array ? Buffer.from(part).toString('base64') : part,
    );
    for (const counted of [size, 400_000]) assert.ok(sentSize(item, counted) >= Buffer.byteLength(json));
  }));

test.run();
