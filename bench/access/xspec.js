import { collection, table } from 'dynamodb-xspec/sdk';

export function open(client, name) {
  const kind = (type, templates) =>
    table(client, name)
      .compose({ pk: 'USER#{user}', ...templates })
      .key('pk', 'sk')
      .only('type', type);
  const users = kind('user', { sk: 'ACCOUNT#PROFILE' });
  const orders = kind('order', {
    sk: 'ACCOUNT#ORDER#{placedAt}#{id}',
    gsi1pk: 'SHOP#{shop}',
    gsi1sk: 'ORDER#{status}#{cents:8}',
  }).index('gsi1', 'gsi1pk', 'gsi1sk');
  const tables = { user: users, order: orders, log: kind('log', { sk: 'LOG#{id}' }) };
  return {
    put: (item) => tables[item.type].put(item),
    user: async (user) => [await users.get({ user })],
    orders: (user) => orders.query({ user }).toArray(),
    latest: (user, limit) => orders.query({ user }, { limit, descending: true }).toArray(),
    between: (user, ge, lt) => orders.query({ user, placedAt: { ge, lt } }).toArray(),
    after: (user, gt) => orders.query({ user, placedAt: { gt } }).toArray(),
    byStatus: (shop, status) => orders.query({ shop, status }, { index: 'gsi1' }).toArray(),
    above: (shop, status, gt) => orders.query({ shop, status, cents: { gt } }, { index: 'gsi1' }).toArray(),
    account: async (user) =>
      Object.values(await collection({ users, orders }).query({ user }).grouped()).flat(),
    pay: async (key, cents) => [await orders.patch(key, { status: 'paid', cents })],
  };
}
