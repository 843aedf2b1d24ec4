// Several kinds of item in one table, drawn at random, and what the manual says of them. No library here.
import { without } from './model.js';

/** Two kinds have a constant sort key, two the same inputs, and one a converted input. */
const SORT_KEYS = {
  profile: { prefix: 'PROFILE' },
  settings: { prefix: 'SETTINGS' },
  order: { prefix: 'ORDER#', input: 'id' },
  archive: { prefix: 'ARCHIVE#', input: 'id' },
  event: { prefix: 'EVENT#', input: 'at' },
};
export const USERS = ['ada', 'bob'];
export const IDS = ['1', '2'];
export const TIMES = ['2026-01-01T00:00:00.000Z', '2026-01-02T00:00:00.000Z'];
export const NOW = 1000;

export const drawKinds = ({ chance, pick }) =>
  Object.entries(SORT_KEYS).map(([name, sortKey]) => ({
    name,
    ...sortKey,
    inputs: sortKey.input ? ['user', sortKey.input] : ['user'],
    only: chance(65),
    afterRead: chance(40),
    versioned: chance(30),
    timestamps: pick(undefined, 'text', 'seconds'),
    expiring: chance(30),
    composes: chance(60),
    hides: chance(40),
    defaults: chance(40),
    declaresIndexes: chance(70),
  }));

export const storedKeyOf = ({ prefix, input }, fields) => ({
  pk: `USER#${fields.user}`,
  sk: prefix + (input ? fields[input] : ''),
});

export const idOf = ({ pk, sk }) => `${pk} ${sk}`;

export const pickFields = (item, names) =>
  Object.fromEntries(names.filter((name) => item[name] !== undefined).map((name) => [name, item[name]]));

/** The derived attributes beside the key. */
export const derivedOf = ({ user, status }) => ({
  shard: 'ALL',
  ...(user && status && { g: `${user}#${status}` }),
});

/** The application's own fields, in their stored form. */
export const drawFields = (kind, { below, pick }) => ({
  type: kind.name,
  user: pick(...USERS),
  id: pick(...IDS),
  at: pick(...TIMES),
  status: pick('open', 'paid'),
  n: below(5),
});

/** An item as another tool stores it, which may hold its ids only inside its key, or its status only inside `g`. */
export function drawForeign(kind, fields, { maybe, pick }) {
  const item = {
    ...fields,
    ...storedKeyOf(kind, fields),
    ...derivedOf(fields),
    ...(kind.versioned && { v: 7 }),
    ...maybe(kind.expiring ? 70 : 0, { ttl: pick(NOW, NOW + 1) }),
  };
  return without(item, ...pick(kind.inputs, kind.inputs, ['status'], [], []));
}

export const isExpired = (kind, stored) => kind.expiring && stored?.ttl <= NOW;

export const defaultsOf = (kind) => (kind.defaults ? { status: 'new', at: TIMES[1], n: 9 } : {});

export const MANAGED = ['pk', 'sk', 'g', 'shard', 'v', 'createdAt', 'updatedAt'];

/** What a read of this kind gives for a stored item. */
export function resultOf(kind, stored) {
  if (!stored || isExpired(kind, stored)) return undefined;
  return {
    ...(kind.hides ? without(stored, 'pk', 'sk', 'g', 'shard') : stored),
    ...(stored.at && { at: new Date(stored.at) }),
    ...(kind.timestamps === 'seconds' &&
      stored.createdAt && { createdAt: new Date(stored.createdAt * 1000) }),
  };
}
