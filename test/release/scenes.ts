// Random tables and random calls, which use only what the last release offers. A call is drawn once, and is then
// run on each library: `run({ x, sdk, orders, users, byJson })` gets its two entries and three tables of one DynamoDB table.

const USERS = ['ada', 'bob'];
const IDS = ['1', '10', '2'];
const TIMES = ['2026-01-01T00:00:00.000Z', '2026-01-02T00:00:00.000Z'];
const NOW = 1000;
/** How other tools spell the time of `toISOString()`. */
const SPELLINGS = [
  (time) => time.replace('.000Z', 'Z'),
  (time) => time.replace('.000Z', ''),
  (time) => time.replace('Z', '000+00:00'),
  (time) => time.replace('T', ' ').replace('.000Z', ''),
];

export const drawSetup = ({ chance, pick }) => ({
  keys: pick('plain', 'compose', 'compose', 'derive'),
  dateInKey: chance(35),
  only: chance(70),
  hides: chance(30),
  defaults: chance(35),
  versioned: chance(30),
  timestamps: chance(30),
  expiring: chance(30),
  validated: chance(20),
  codec: chance(30) && pick('renames', 'falls back'),
  json: chance(30),
  /** Whether some items were stored before `gsi1sk` gained its second part. */
  olderTemplate: chance(25),
  /** Whether some items were stored with their time in another spelling. */
  otherSpellings: chance(30),
  explain: chance(85),
});

const schema = {
  '~standard': { validate: ({ n }) => (n > 7 ? { issues: [{ message: 'many', path: ['n'] }] } : {}) },
};
const CODECS = {
  /** `plan` was once stored as `tier`. */
  renames: {
    encode: (object) => ({ ...object }),
    decode: ({ tier, ...item }) => (tier ? { plan: tier, ...item } : item),
  },
  'falls back': {
    encode: (object) => ({ ...object }),
    decode: (item) => ({ plan: 'basic', shop: null, ...item }),
  },
};
const json = { encode: (value) => JSON.stringify(value), decode: (text) => JSON.parse(text) };

const sortKeyOf = ({ dateInKey }, { id, at }) => (dateInKey ? `O#${at}#${id}` : `O#${id}`);

export function openTables(sdk, client, name, setup) {
  const start = sdk
    .table(client, name, { explain: setup.explain })
    .convert({ at: sdk.isoDate, ...(setup.json && { profile: json }) });
  const keyed = {
    plain: start,
    compose: start.compose({ pk: 'U#{user}', sk: sortKeyOf(setup, { id: '{id}', at: '{at}' }) }),
    derive: start
      .derive('pk', ['user'], ({ user }) => `U#${user}`)
      .derive('sk', setup.dateInKey ? ['at', 'id'] : ['id'], (inputs) => sortKeyOf(setup, inputs)),
  }[setup.keys].key('pk', 'sk');
  let orders = keyed
    .compose({ gsi1pk: 'S#{shop}', gsi1sk: '{status}#{n:2}' })
    .index('gsi1', 'gsi1pk', 'gsi1sk');
  if (setup.only) orders = orders.only('type', 'order');
  if (setup.hides) orders = orders.hideDerived();
  if (setup.defaults)
    orders = orders.defaults({ plan: 'free', tags: new Set(['new']), status: () => 'open' });
  if (setup.versioned) orders = orders.use(sdk.versioned('v'));
  if (setup.timestamps)
    orders = orders.use(sdk.timestamps('createdAt', 'updatedAt', { now: () => TIMES[1] }));
  if (setup.validated) orders = orders.use(sdk.validated(schema));
  if (setup.expiring) orders = orders.expiring('ttl', { now: () => new Date(NOW * 1000) });
  if (setup.codec) orders = orders.codec(CODECS[setup.codec]);
  const users = sdk
    .table(client, name)
    .compose({ pk: 'U#{user}', sk: 'PROFILE' })
    .key('pk', 'sk')
    .only('type', 'user');
  const byJson = sdk.table(client, name).convert({ pk: json }).key('pk', 'sk');
  return { orders, users, byJson };
}

const drawIds = ({ pick }) => ({ user: pick(...USERS), id: pick(...IDS), at: pick(...TIMES) });
const storedKeyOf = (setup, ids) => ({ pk: `U#${ids.user}`, sk: sortKeyOf(setup, ids) });

const drawFields = ({ below, maybe, pick }) => ({
  type: 'order',
  n: below(10),
  lines: [{ sku: 'A' }, { sku: pick('A', 'B') }],
  ...maybe(80, { status: pick('open', 'paid') }),
  ...maybe(80, { shop: pick('oslo', 'rome') }),
  ...maybe(40, { profile: maybe(70, { city: 'Oslo' }) }),
  ...maybe(40, { tags: pick(new Set(['a']), new Set(['a', 'b'])) }),
  ...maybe(25, { ttl: pick(NOW, NOW + 1, NOW + 1) }),
});

/** An item as this library or another tool stores it. Another tool's may lack the inputs of a derived attribute. */
export function drawStored(setup, dice) {
  const [ids, fields] = [drawIds(dice), drawFields(dice)];
  if (setup.otherSpellings && dice.chance(50)) ids.at = dice.pick(...SPELLINGS)(ids.at);
  if (dice.chance(12)) return { pk: `U#${ids.user}`, sk: 'PROFILE', type: 'user', user: ids.user };
  const item = {
    ...ids,
    ...fields,
    ...storedKeyOf(setup, ids),
    ...(fields.shop && { gsi1pk: `S#${fields.shop}` }),
    ...(fields.status && { gsi1sk: `${fields.status}#0${fields.n}` }),
    ...dice.maybe(30, { tier: 'pro' }),
    ...dice.maybe(80, { v: 3 }),
  };
  if (setup.json && item.profile) item.profile = json.encode(item.profile);
  if (setup.olderTemplate && fields.status && dice.chance(60)) item.gsi1sk = fields.status;
  for (const name of dice.pick([], [], [], [], ['user', 'id', 'at'], ['shop'], ['n'], ['gsi1pk']))
    delete item[name];
  return item;
}

function drawActions({ below, pick }) {
  const n = below(10);
  return pick(
    ({ N }) => N('n').add(1),
    ({ N }) => N('visits').set(N('visits').ifNotExists(0).plus(n)),
    ({ S }) => S('status').set('paid'),
    ({ setAll }) => setAll({ status: 'open', n, shop: 'oslo' }),
    ({ remove }) => remove('shop'),
    ({ S }) => S('shop').setIfNotExists('rome'),
    ({ SS, L }) => [SS('tags').append('c'), L('log').append(n)],
    ({ SS }) => SS('tags').delete('a'),
    ({ S }) => S('profile.city').set('Rome'),
    ({ remove }) => remove('lines[0]'),
    ({ S }) => S('user').set('bob'),
  );
}

function drawCondition({ below, pick }) {
  const n = below(10);
  return pick(
    ({ S }) => S('status').eq('open'),
    ({ N, S, or }) => or(N('n').between(2, Math.max(2, n)), S('shop').notExists()),
    ({ SS, not }) => not(SS('tags').contains('b')),
    ({ L, S }) => L('lines').size().ge(2).and(S('lines[1].sku').in('B', 'C')),
  );
}

const drawPatch = ({ below, maybe, pick }) => ({
  ...maybe(35, { status: pick('open', 'paid', null) }),
  ...maybe(25, { shop: pick('oslo', null) }),
  ...maybe(25, { n: below(10) }),
  ...maybe(35, { profile: pick({ geo: { lat: 1 } }, { city: null }, {}, null) }),
  ...maybe(30, { note: 'x' }),
});

const EDITS = [
  () => {},
  (item) => ({ ...item, note: 'y' }),
  (item) => ({ ...item, n: (item.n ?? 0) + 1 }),
  ({ shop, ...item }) => item,
  (item) => ({ ...item, shop: null }),
  (item) => void item.lines?.reverse(),
  (item) => void item.tags?.clear(),
];

const COPIES = [
  (item) => item,
  (item) => ({ ...item }),
  (item) => structuredClone(item),
  ({ tags, at, ...item }) => ({ ...JSON.parse(JSON.stringify(item)), ...(at && { at: new Date(at) }) }),
];

/** Reads in every way, and resumes from each kind of cursor. */
async function readAll(read, limit) {
  const first = await read({ limit }).page();
  const cursors = [first.cursor, first.items.length ? read({}).cursorAt(first.items[0]) : undefined];
  const rests = [];
  for (const cursor of cursors) rests.push(await read({ cursor }).toArray());
  return { first, cursors, rests, count: await read({}).count(), head: await read({}).first() };
}

/** Gives `{ name, key, run }`, where `key` is the stored key of the item that the call is about. */
export function drawCall(setup, dice) {
  const { chance, maybe, pick } = dice;
  const ids = drawIds(dice);
  const storedKey = storedKeyOf(setup, ids);
  const inputs = {
    user: ids.user,
    id: ids.id,
    ...(setup.dateInKey && { at: pick(ids.at, new Date(ids.at)) }),
  };
  const key = setup.keys === 'plain' || chance(25) ? storedKey : inputs;
  const object = {
    ...drawFields(dice),
    ...ids,
    at: new Date(ids.at),
    ...(setup.keys === 'plain' && storedKey),
  };
  const [actions, patch, edit] = [drawActions(dice), drawPatch(dice), pick(...EDITS)];
  const condition = chance(20) ? drawCondition(dice) : () => undefined;
  const expecting = {
    ...maybe(20, { mustExist: true }),
    ...maybe(setup.versioned ? 20 : 2, { expectedVersion: 3 }),
  };
  const updating = {
    ...maybe(30, { createParents: true }),
    returnValues: pick(undefined, undefined, 'ALL_OLD', 'UPDATED_NEW'),
  };
  const upsert = chance(35);
  const partition = setup.keys === 'plain' ? { pk: storedKey.pk } : { user: ids.user };
  const time = pick(new Date(ids.at), pick(...SPELLINGS)(ids.at), ids.at.slice(0, 10));
  const range = { [pick('gt', 'ge', 'lt', 'le')]: setup.dateInKey ? time : ids.id };
  const sort = pick({}, { [setup.dateInKey ? 'at' : 'id']: range }, { sk: { beginsWith: 'O#1' } });
  const [descending, limit, projection] = [
    chance(30),
    pick(1, 2),
    pick(undefined, undefined, ['n', 'profile.city']),
  ];
  const byShop = { shop: 'oslo', ...pick({}, { status: 'open' }, { status: 'paid', n: { ge: 4 } }) };
  const filtered = (x, options) => ({ ...options, filter: condition(x) });
  const otherKey = { user: ids.user };
  const [copy, otherId, jsonKey] = [pick(...COPIES), pick(...IDS), pick({}, { a: 1 }, [1])];
  const token = crypto.randomUUID();

  const calls = {
    get: ({ orders }) => orders.get(key, { projection }),
    keyOf: async ({ orders }) => orders.keyOf({ ...object, ...(await orders.get(key)) }),
    put: ({ x, orders }) => orders.put(object, { condition: condition(x) }),
    create: ({ orders }) => orders.create(object),
    'put of a result': async ({ orders }) => {
      const item = await orders.get(key);
      return item && orders.put(edit(item) ?? item);
    },
    'put of a copy': async ({ orders }) => {
      const item = await orders.get(key).then((read) => read && copy(read));
      return item && orders.put(edit(item) ?? item);
    },
    'create of a clone': async ({ orders }) => {
      const item = await orders.get(key);
      return item && orders.create({ ...copy(item), id: otherId });
    },
    update: ({ x, orders }) =>
      orders.update(key, actions(x), { ...expecting, ...updating, condition: condition(x) }),
    patch: ({ x, orders }) => orders.patch(key, patch, { upsert, condition: condition(x) }),
    modify: ({ x, orders }) => orders.modify(key, edit, { condition: condition(x) }),
    save: async ({ x, orders }) =>
      (await orders.save(x.track((await orders.get(key)) ?? key).update(actions(x)))).item,
    delete: ({ x, orders }) => orders.delete(key, { ...expecting, condition: condition(x) }),
    batchGet: ({ orders }) => orders.batchGet([key, storedKey], { projection }),
    batchWrite: ({ orders }) => orders.batchWrite(upsert ? { delete: [key] } : { put: [object] }),
    'tx.update': ({ x, sdk, orders, users }) =>
      sdk.transactWrite([
        orders.tx.update(key, actions(x), expecting),
        users.tx.update(otherKey, x.N('n').add(1)),
      ]),
    'tx.patch': ({ sdk, orders }) => sdk.transactWrite([orders.tx.patch(key, patch, { upsert })]),
    'tx.put': ({ x, sdk, orders, users }) =>
      sdk.transactWrite([orders.tx.put(object), users.tx.check(otherKey, x.S('type').exists())]),
    'tx.put under a token': async ({ sdk, orders }) => {
      const item = await orders.get(key).then((read) => (read ? copy(read) : structuredClone(object)));
      return sdk.transactWrite([orders.tx.put(edit(item) ?? item)], { token });
    },
    'mergePatch under a token': async ({ x, sdk, orders }) =>
      sdk.transactWrite(
        [orders.tx.update(key, x.mergePatch(patch, (await orders.get(key, { projection: ['n'] })) ?? {}))],
        { token },
      ),
    'query by a key in JSON': ({ byJson }) => byJson.query({ pk: jsonKey }).toArray(),
    transactGet: ({ sdk, orders, users }) => sdk.transactGet([orders.tx.get(key), users.tx.get(otherKey)]),
    query: ({ x, orders }) =>
      readAll(
        (options) =>
          orders.query({ ...partition, ...sort }, filtered(x, { ...options, descending, projection })),
        limit,
      ),
    'query of an index': ({ orders }) =>
      readAll((options) => orders.query(byShop, { ...options, index: 'gsi1' }), limit),
    scan: ({ x, orders }) => readAll((options) => orders.scan(filtered(x, options)), limit),
    collection: ({ sdk, orders, users }) =>
      readAll(
        (options) => sdk.collection({ orders, users }).query(partition, { ...options, descending }),
        limit,
      ),
    builder({ x }) {
      const spec = new x.ExpressionSpecBuilder()
        .addUpdate(actions(x))
        .withCondition(condition(x))
        .buildForUpdate();
      const { at, ...item } = object;
      return [spec, x.parseSpec(spec).buildForUpdate(), x.applyUpdate(actions(x), item)];
    },
  };
  const name = pick(...Object.keys(calls), 'update', 'patch', 'patch', 'modify');
  return {
    name,
    key: storedKey,
    about: { key, patch, upsert, actions: `${actions}`, edit: `${edit}`, copy: `${copy}`, sort, jsonKey },
    run: calls[name],
  };
}
