import { marshall } from '@aws-sdk/util-dynamodb';
import { times } from '../measure.js';
import { user } from './fixtures.js';

const Item = marshall(user(1));

export const replies = (pageSize = 0) => ({
  GetItem: JSON.stringify({ Item }),
  PutItem: '{}',
  UpdateItem: JSON.stringify({ Attributes: Item }),
  BatchWriteItem: JSON.stringify({ UnprocessedItems: {} }),
  Query: JSON.stringify({
    Items: times(pageSize, (i) => marshall(user(i))),
    Count: pageSize,
    ScannedCount: pageSize,
  }),
});

export const holding = (count) => ({ ...user(1), members: times(count, user) });

/**
 * Each makes the call that is timed, from a contender. `adopt` gives an item the contender's own form beforehand:
 * marshalled for the floor, and with arrays for sets for ElectroDB. `calls` make one sample.
 */
export const workloads = {
  'query of 4,000': { operation: 'Query', pageSize: 4000, calls: 1, prepare: ({ query }) => query },
  'query of 20': { operation: 'Query', pageSize: 20, calls: 100, prepare: ({ query }) => query },
  'batchWrite of 25': {
    operation: 'BatchWriteItem',
    calls: 60,
    prepare: ({ batchWrite, adopt }) => batchWrite?.bind(undefined, times(25, user).map(adopt)),
  },
  'put of 1,000': {
    operation: 'PutItem',
    calls: 2,
    prepare: ({ put, adopt }) => put.bind(undefined, adopt(holding(1000))),
  },
  put: { operation: 'PutItem', calls: 250, prepare: ({ put, adopt }) => put.bind(undefined, adopt(user(1))) },
  update: { operation: 'UpdateItem', calls: 250, prepare: ({ update }) => update },
  get: { operation: 'GetItem', calls: 250, prepare: ({ get }) => get },
};
