import { L, N, S, SS } from 'dynamodb-xspec';
import { table } from 'dynamodb-xspec/sdk';
import { key, TableName } from './fixtures.js';

export function open(client, extensions = [], batchExtensions = extensions) {
  const plain = table(client, TableName).key('pk', 'sk');
  const [users, batched] = [plain.use(...extensions), plain.use(...batchExtensions)];
  return {
    adopt: (item) => item,
    get: () => users.get(key),
    put: (item) => users.put(item),
    update: () =>
      users.update(
        key,
        [
          S('name').set('Ada'),
          S('profile.city').set('Rome'),
          L('log').set(L('log').listAppend('moved')),
          N('balance').add(1),
          SS('tags').append('new'),
        ],
        {
          condition: N('age').between(18, 65),
        },
      ),
    query: () => users.query(S('pk').eq(key.pk)).toArray(),
    batchWrite: (items) => batched.batchWrite({ put: items }),
  };
}
