import assert from 'node:assert/strict';
import { epochSeconds, isoDate } from 'dynamodb-xspec/sdk';
import fc from 'fast-check';
import { test } from 'uvu';
import { property, refused } from '../../support/expect.js';

test('isoDate reads the forms of ISO 8601, and takes text without a zone for UTC on any machine', () => {
  const { TZ } = process.env;
  process.env.TZ = 'Asia/Tokyo';
  for (const [text, utc] of Object.entries({
    '2026-01-01T10:00:00': '2026-01-01T10:00:00.000Z',
    '2026-01-01 10:00:00': '2026-01-01T10:00:00.000Z',
    '2026-01-01T10:00Z': '2026-01-01T10:00:00.000Z',
    '2026-01-01T00:30:00+01:00': '2025-12-31T23:30:00.000Z',
    '2026-01-01 10:00:00.5 -0530': '2026-01-01T15:30:00.500Z',
    '2026-01-01 10:00:00+02': '2026-01-01T08:00:00.000Z',
    '2026-01-01t10:00:00.123456789z': '2026-01-01T10:00:00.123Z',
    '2024-02-29': '2024-02-29T00:00:00.000Z',
    '0042-01-01': '0042-01-01T00:00:00.000Z',
  })) {
    assert.equal(isoDate.decode(text).toISOString(), utc, text);
  }
  if (TZ === undefined) delete process.env.TZ;
  else process.env.TZ = TZ;
});

test('isoDate invents no date', () => {
  const texts = [
    'pending 1',
    '03/04/2026',
    '2026-02-30',
    '2026-13-01',
    '2026-01-00',
    '2026',
    '1',
    '',
    'May 5',
  ];
  const times = ['T25:00:00Z', 'T10:60:00Z', 'T10:00:00+25:00', 'T10', ' and more'].map(
    (time) => `2026-01-01${time}`,
  );
  for (const stored of [...texts, ...times, 1_767_225_600, new Date()]) {
    refused('invalid-value', () => isoDate.decode(stored));
  }
});

test('isoDate reads every date that it stores', () =>
  property(500, fc.date({ noInvalidDate: true }), (date) =>
    assert.deepEqual(isoDate.decode(isoDate.encode(date)), date),
  ));

test('epochSeconds refuses milliseconds both ways, and opens the usual forms of never', () => {
  for (const stored of [1_767_225_600_000, -1_767_225_600_000, 9e15, '1767225600']) {
    refused('invalid-value', () => epochSeconds.decode(stored));
  }
  refused('invalid-value', () => epochSeconds.encode(new Date(1_767_225_600_000 * 1000)));
  for (const date of ['9999-12-31T23:59:59Z', 8.64e15, -8.64e15, 0].map((time) => new Date(time))) {
    assert.deepEqual(epochSeconds.decode(epochSeconds.encode(date)), date);
  }
});

test.run();
