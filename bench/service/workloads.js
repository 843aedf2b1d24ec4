import { changes, key } from './fixtures.js';

export const workloads = {
  'query of 20': { operation: 'Query', calls: 100, prepare: ({ query }) => query.bind(undefined, key.user) },
  patch: { operation: 'UpdateItem', calls: 250, prepare: ({ patch }) => patch.bind(undefined, key, changes) },
};
