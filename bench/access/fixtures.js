// Three users, each with a profile, 30 orders and 20 log entries in one partition.
import { times } from '../measure.js';

export const day = (n) => new Date(Date.UTC(2026, 0, 1 + n)).toISOString();

export const ITEMS = ['u0', 'u1', 'u2'].flatMap((user) => [
  { type: 'user', user },
  ...times(30, (i) => ({
    type: 'order',
    user,
    id: `o${i}`,
    placedAt: day(i),
    shop: `s${i % 2}`,
    status: ['open', 'opened', 'paid'][i % 3],
    cents: i * 100 + 400,
  })),
  ...times(20, (i) => ({ type: 'log', user, id: `l${i}` })),
]);
