// A call of everything that can be called, in the program of program.ts. The hover is that of the last name called.
const on = (object, calls) => calls.map((call) => `${object}.${call}`);

const WITH_PATHS = [
  "S('note')",
  "N('cents')",
  "B('hash')",
  "BOOL('gift')",
  "NULL('team')",
  "SS('tags')",
  "NS('sizes')",
  "BS('keys')",
  "L('log')",
  "M('address')",
  "attribute('team')",
  "attribute_exists('note')",
  "attribute_not_exists('note')",
  "attribute_type('team', 'S')",
  "if_not_exists('cents', 0)",
  "list_append('log', 'a')",
  "minus(9, p.N('cents'))",
  "remove('note')",
  "setAll({ note: 'a' })",
  'setAll({ note: null }, { removeNulls: true })',
  'mergePatch({ address: { zip: null } })',
];

const FREE = [
  'paths<Order>()',
  'and(condition, condition)',
  'or(condition, condition)',
  'not(condition)',
  'parenthesize(condition)',
  'forUpdate([action], condition)',
  'forParents([action], condition)',
  'forPut(condition)',
  'forDelete(condition)',
  'forCheck(condition)',
  "forGet(['id'])",
  "forScan({ filter: condition, projection: ['id'] })",
  "forQuery(condition, { projection: ['id'] })",
  'matches(condition, order)',
  'explain(condition, order)',
  'applyUpdate(action, order)',
  "project(['id'], order)",
  'itemSize(order)',
  "isXspecError(thrown, 'condition-failed', 'version-conflict')",
  'diff(order, order)',
  'track(order)',
  'parseCondition(text, {})',
  'parseUpdate(text, {})',
  'parseProjection(text, {})',
  'parseSpec(forUpdate(action))',
];

const OPERANDS = [
  ...on("p.S('note')", [
    'exists()',
    'notExists()',
    "hasType('S')",
    'remove()',
    "eq('a')",
    "ne('a')",
    "in('a', 'b')",
    "lt('a')",
    "le('a')",
    "gt('a')",
    "ge('a')",
    "between('a', 'b')",
    "beginsWith('a')",
    "contains('a')",
    'size()',
    "ifNotExists('a')",
    "setIfNotExists('a')",
    "set('a')",
  ]),
  ...on("p.N('cents')", ['add(1)', 'plus(1)', 'minus(1)', 'ifNotExists(0)', 'in(1, 2)']),
  ...on("p.SS('tags')", ["eq('a')", "set('a')", "ifNotExists('a')", "append('a')", "delete('a')"]),
  ...on("p.L('log')", ["append('a')", "prepend('a')", "listAppend('a')", "contains('a')"]),
  ...on("p.M('address')", [
    "set({ city: 'a' })",
    "setAll({ city: 'a' })",
    'setAll({ zip: null }, { removeNulls: true })',
  ]),
  ...on("attribute('a')", [
    'set(1)',
    'set(thrown)',
    'eq(1)',
    'in(1, 2)',
    'lt(1)',
    'between(1, 2)',
    "beginsWith('a')",
    'contains(1)',
  ]),
  ...on('condition', ['and(condition)', 'or(condition)', 'negate()']),
];

const BUILDER = [
  'addUpdate(action)',
  'withCondition(condition)',
  'addCondition(condition)',
  'withKeyCondition(condition)',
  "addProjection('id')",
  "addProjections('id', 'note')",
  'clone()',
  'buildForUpdate()',
  'buildForPut()',
  'buildForDeleteItem()',
  'buildForConditionCheck()',
  'buildForGetItem()',
  'buildForQuery()',
  'buildForScan()',
  'buildForSearchVectors()',
  'toString()',
  'toJSON()',
];

const SDK = [
  "table<Order>(client, 'app')",
  'marshallSpec(forUpdate(action))',
  "timestamps('createdAt', 'updatedAt')",
  'validated(userSchema)',
  "versioned('version')",
  'transactWrite([orders.tx.delete(key)])',
  'transactGet([orders.tx.get(key)])',
];

const DESCRIBING = [
  "compose({ g: 'G#{shop}' })",
  "derive('g', ['shop'], ({ shop }) => shop)",
  "derive('g', ['note'], ({ note }) => note, { optional: ['note'] })",
];

const DESCRIBING_KEYED = [
  ...DESCRIBING,
  "index('byCents', 'shop', 'cents')",
  "use(timestamps('a', 'b'))",
  "only('status', 'open')",
  "defaults({ note: 'a' })",
  'hideDerived()',
  "expiring('cents')",
  'codec({ encode: (each: Order) => each, decode: (each) => each })',
];

const callsOf = (paths) => [
  'get(key)',
  'put(order)',
  'create(order)',
  `update(key, ${paths}.N('cents').add(1))`,
  "patch(key, { note: 'a' })",
  'modify(key, (each) => each)',
  'delete(key)',
  "query({ user: 'ada' })",
  'scan()',
  'batchGet([key])',
  'batchWrite({ put: [order] })',
  'fromStream(record)',
  'tx.put(order)',
  'tx.create(order)',
  `tx.update(key, [${paths}.N('cents').add(1)])`,
  "tx.patch(key, { note: 'a' })",
  'tx.delete(key)',
  `tx.check(key, ${paths}.S('note').exists())`,
  'tx.get(key)',
];

const readsAndWrites = (table) =>
  on(table, [
    ...callsOf(`${table}.paths`),
    'keyOf(order)',
    'save(track(key))',
    'tx.save(track(key))',
    "get(key, { projection: ['note'] })",
    `query(${table}.paths.S('user').eq('ada'))`,
    "query({ user: 'ada', id: { ge: '1' } })",
    "paths.S('note')",
    "paths.N('cents').add(1)",
  ]);

const RESULTS = ['page()', 'pages()', 'toArray()', 'first()', 'count()'];

export const CALLS = [
  ...WITH_PATHS,
  ...FREE,
  ...on('p', WITH_PATHS),
  ...OPERANDS,
  ...on('builder', BUILDER),
  ...on('tracker', ["update(N('age').add(1))", "isModified('age')"]),
  ...SDK,
  ...on('start', ['convert({ placedAt: isoDate })', "key('user', 'id')", ...DESCRIBING]),
  ...on('dated', ["key('user', 'id')", ...DESCRIBING]),
  ...on('plain', DESCRIBING_KEYED),
  ...['plain', 'plainDated', 'orders'].flatMap(readsAndWrites),
  "orders.query({ shop: 'a', status: 'open' }, { index: 'byShop' })",
  "parcels.patch({ depot: 'a', id: '1' }, { state: 'out' })",
  ...on('short', callsOf('p')),
  ...on('plain.scan()', [...RESULTS, 'cursorAt(order)']),
  ...on('account', ["query({ user: 'ada' })", 'scan()']),
  ...on('account.scan()', [...RESULTS, 'grouped()']),
];

/** These name both a converter and four composed attributes, up to three times. */
export const CALLS_OF_A_RICH_TABLE = readsAndWrites('datedOrders');

/** These show a table's whole type, with each of its templates, as their result or their argument. */
export const CALLS_THAT_SHOW_TABLES = [...on('orders', DESCRIBING_KEYED), 'collection({ users, orders })'];
