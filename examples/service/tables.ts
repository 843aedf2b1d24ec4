import type { Client } from 'dynamodb-xspec/sdk';
import { collection, epochSeconds, isoDate, table, validated, versioned } from 'dynamodb-xspec/sdk';
import { type Claim, claimSchema, type Order, orderSchema, type User, userSchema } from './model.js';

const WEEK_MS = 7 * 24 * 60 * 60 * 1000;

/** One DynamoDB table, seen as a table of each kind of item. No key is spelt anywhere else. */
export function openTables(client: Client, name: string, now = (): Date => new Date()) {
  // Users and orders share the index gsi1.
  const users = table<User>(client, name, { mustExist: true })
    .convert({ createdAt: isoDate })
    .compose({ pk: 'USER#{user}', sk: 'PROFILE', gsi1pk: 'TEAM#{team}' })
    .key('pk', 'sk')
    .only('type', 'user')
    .index('gsi1', 'gsi1pk', 'createdAt')
    .defaults({ type: 'user', createdAt: now })
    .use(versioned('version'), validated(userSchema))
    .hideDerived();

  const orders = table<Order>(client, name, { numbers: 'rounded', mustExist: true })
    .convert({ createdAt: isoDate, expiresAt: epochSeconds })
    .compose({ pk: 'USER#{user}', sk: 'ORDER#{order}', gsi1pk: 'STATUS#{status}' })
    .key('pk', 'sk')
    .only('type', 'order')
    .index('gsi1', 'gsi1pk', 'createdAt')
    // A sparse index: it holds only the paid orders that have a coupon.
    .derive('redeemed', ['status', 'coupon'], ({ status, coupon }) =>
      status === 'paid' ? coupon : undefined,
    )
    .index('byCoupon', 'redeemed')
    .expiring('expiresAt', { now })
    .defaults({ type: 'order', status: 'open', createdAt: now, expiresAt: () => new Date(+now() + WEEK_MS) })
    .use(versioned('version'), validated(orderSchema))
    .hideDerived();

  const claims = table<Claim>(client, name)
    .compose({ pk: 'EMAIL#{email}', sk: 'CLAIM' }, { lowerCase: true })
    .key('pk', 'sk')
    .only('type', 'email')
    .defaults({ type: 'email' })
    .use(validated(claimSchema))
    .hideDerived();

  return { users, orders, claims, account: collection({ users, orders }) };
}

export type Tables = ReturnType<typeof openTables>;
