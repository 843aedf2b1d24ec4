import { DynamoDBDocumentClient } from '@aws-sdk/lib-dynamodb';
import { Entity } from 'electrodb';
import { key, TableName } from './fixtures.js';

const [string, number] = [{ type: 'string' }, { type: 'number' }];
const map = (properties) => ({ type: 'map', properties });
const fields = {
  pk: string,
  sk: string,
  name: string,
  email: string,
  age: number,
  balance: number,
  active: { type: 'boolean' },
  profile: map({ city: string, zip: number, geo: map({ lat: number, lng: number }) }),
  log: { type: 'list', items: string },
  tags: { type: 'set', items: 'string' },
};

const adopt = ({ tags, members, ...rest }) => ({
  ...rest,
  tags: [...tags],
  ...(members && { members: members.map(adopt) }),
});
const anyOwner = { ignoreOwnership: true };

export function open(client) {
  const users = new Entity(
    {
      model: { entity: 'user', service: 'bench', version: '1' },
      attributes: { ...fields, members: { type: 'list', items: map(fields) } },
      indexes: { main: { pk: { field: 'pk', composite: ['pk'] }, sk: { field: 'sk', composite: ['sk'] } } },
    },
    { table: TableName, client: DynamoDBDocumentClient.from(client) },
  );
  return {
    adopt,
    get: async () => (await users.get(key).go(anyOwner)).data,
    put: (item) => users.put(item).go(),
    update: async () => {
      const update = users
        .update(key)
        .data((user, { add, set, append }) => {
          set(user.name, 'Ada');
          set(user.profile.city, 'Rome');
          append(user.log, ['moved']);
          add(user.balance, 1);
          add(user.tags, ['new']);
        })
        .where((user, { between }) => between(user.age, 18, 65));
      return (await update.go({ response: 'all_new', ...anyOwner })).data;
    },
    query: async () => (await users.query.main({ pk: key.pk }).go(anyOwner)).data,
    batchWrite: (items) => users.put(items).go(),
  };
}
