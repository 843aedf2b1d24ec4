// ElectroDB with its own layout of keys.
import { DynamoDBDocumentClient } from '@aws-sdk/lib-dynamodb';
import { Entity, Service } from 'electrodb';

const string = { type: 'string' };
const key = (prefix, partition, sort) => ({
  pk: { field: `${prefix}pk`, composite: partition },
  sk: { field: `${prefix}sk`, composite: sort },
});

export function open(lowLevel, table) {
  const config = { table, client: DynamoDBDocumentClient.from(lowLevel) };
  const entity = (name, attributes, indexes) =>
    new Entity(
      {
        model: { entity: name, service: 'app', version: '1' },
        attributes: { user: string, ...attributes },
        indexes,
      },
      config,
    );
  const user = entity('user', {}, { main: { collection: 'account', ...key('', ['user'], []) } });
  const order = entity(
    'order',
    {
      id: string,
      placedAt: string,
      shop: string,
      status: string,
      cents: { type: 'number', padding: { length: 8, char: '0' } },
    },
    {
      main: { collection: 'account', ...key('', ['user'], ['placedAt', 'id']) },
      byShop: { index: 'gsi1', ...key('gsi1', ['shop'], ['status', 'cents']) },
    },
  );
  const entities = { user, order, log: entity('log', { id: string }, { main: key('', ['user'], ['id']) }) };
  const service = new Service(entities, config);
  const all = async (query, options = { pages: 'all' }) => (await query.go(options)).data;
  // Its ranges compare whole keys, so a filter makes each one exact.
  return {
    put: (item) => entities[item.type].put(item).go(),
    user: async (name) => [await all(user.get({ user: name }))],
    orders: (name) => all(order.query.main({ user: name })),
    latest: (name, limit) => all(order.query.main({ user: name }), { limit, order: 'desc' }),
    between: (name, from, to) =>
      all(
        order.query
          .main({ user: name })
          .between({ placedAt: from }, { placedAt: to })
          .where(({ placedAt }, { lt }) => lt(placedAt, to)),
      ),
    after: (name, time) =>
      all(
        order.query
          .main({ user: name })
          .gt({ placedAt: time })
          .where(({ placedAt }, { gt }) => gt(placedAt, time)),
      ),
    byStatus: (shop, status) => all(order.query.byShop({ shop, status })),
    above: (shop, status, cents) =>
      all(order.query.byShop({ shop, status }).between({ cents: cents + 1 }, { cents: 99_999_999 })),
    account: async (name) => Object.values(await all(service.collections.account({ user: name }))).flat(),
    pay: async (given, cents) => [
      await all(order.patch(given).set({ status: 'paid', cents }), { response: 'all_new' }),
    ],
  };
}
