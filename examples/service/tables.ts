import { type Client, epochSeconds, isoDate, table, validated, versioned } from 'dynamodb-xspec/sdk';
import { type Claim, claimSchema, type Order, orderSchema, type User, userSchema } from './model.js';

/** One DynamoDB table, seen as a table of each kind of item. No key is spelt anywhere else. */
export function openTables(client: Client, name: string, now = (): Date => new Date()) {
  // Users and orders share the index gsi1.
  const users = table<User>(client, name)
    .convert({ createdAt: isoDate })
    .derive('pk', ['user'], ({ user }) => `USER#${user}`)
    .derive('sk', [], () => 'PROFILE')
    .key('pk', 'sk')
    .only('type', 'user')
    .derive('gsi1pk', ['team'], ({ team }) => `TEAM#${team}`)
    .index('gsi1', 'gsi1pk', 'createdAt')
    .use(versioned('version'), validated(userSchema));

  const orders = table<Order>(client, name, { numbers: 'rounded' })
    .convert({ createdAt: isoDate, expiresAt: epochSeconds })
    .derive('pk', ['user'], ({ user }) => `USER#${user}`)
    .derive('sk', ['order'], ({ order }) => `ORDER#${order}`)
    .key('pk', 'sk')
    .only('type', 'order')
    .derive('gsi1pk', ['status'], ({ status }) => `STATUS#${status}`)
    .index('gsi1', 'gsi1pk', 'createdAt')
    // A sparse index: it holds only the paid orders that have a coupon.
    .derive('redeemed', ['status', 'coupon'], ({ status, coupon }) =>
      status === 'paid' ? coupon : undefined,
    )
    .index('byCoupon', 'redeemed')
    .expiring('expiresAt', { now })
    .use(versioned('version'), validated(orderSchema));

  const claims = table<Claim>(client, name)
    .convert({ createdAt: isoDate })
    .derive('pk', ['email'], ({ email }) => `EMAIL#${email.toLowerCase()}`)
    .derive('sk', [], () => 'CLAIM')
    .key('pk', 'sk')
    .only('type', 'email')
    .use(versioned('version'), validated(claimSchema));

  return { users, orders, claims };
}

export type Tables = ReturnType<typeof openTables>;
