// The orders of a single-table service: composed keys, a kind, a version and two dates.
import { marshall } from '@aws-sdk/util-dynamodb';
import { times } from '../measure.js';

export const PAGE_SIZE = 20;
export const key = { user: 'ada', id: '1' };
export const changes = { status: 'open', region: 'us', total: 12.5, dueAt: new Date('2026-02-01T00:00:00Z') };

const stored = (i) => ({
  pk: 'USER#ada',
  sk: `ORDER#${i}`,
  gsi1pk: 'open#eu',
  type: 'order',
  version: 3,
  user: 'ada',
  id: `${i}`,
  status: 'open',
  region: 'eu',
  total: i + 0.25,
  placedAt: new Date(Date.UTC(2026, 0, 1 + 2 * i)).toISOString(),
  dueAt: new Date(Date.UTC(2026, 1, 1 + 2 * i)).toISOString(),
  address: { city: 'Oslo', zip: 1000 + i },
  lines: times(2, (line) => ({ sku: `sku${line}`, count: line + 1 })),
});

export const replies = {
  Query: JSON.stringify({
    Items: times(PAGE_SIZE, (i) => marshall(stored(i))),
    Count: PAGE_SIZE,
    ScannedCount: PAGE_SIZE,
  }),
  UpdateItem: JSON.stringify({ Attributes: marshall(stored(1)) }),
};
