// Holds docs/iam.md to the requests that are sent. DynamoDB Local knows no policies, so a proxy enforces them.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { N, S, track } from 'dynamodb-xspec';
import { table, transactGet, transactWrite, validated, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { client, createTable } from '../support/dynamo.js';
import { rejected } from '../support/expect.js';
import { eagerRetries, faults, refusal, startProxy } from '../support/proxy.js';

const page = readFileSync(new URL('../../docs/iam.md', import.meta.url), 'utf8');
const quoted = (cell) => [...cell.matchAll(/`(.*?)`/g)].map((match) => match[1]);
const documented = Object.fromEntries(
  [...page.matchAll(/^\| (`.*)\|(.*)\|(.*)\|$/gm)].flatMap(([, calls, needs, also]) =>
    quoted(calls).map((call) => [call, { needs: quoted(needs), also: quoted(also) }]),
  ),
);

const name = await createTable(['id'], { byGroup: { partition: ['group'], projection: 'KEYS_ONLY' } });
const direct = table(client, name).key('id');
const proxy = await startProxy();
const through = proxy.client({ retryStrategy: eagerRetries(2) });
const open = (options) =>
  table(through, name, options).key('id').index('byGroup', 'group', undefined, { holds: [] });
const [items, quiet] = [open(), open({ explain: false })];

const key = { id: '1' };
const stored = { ...key, group: 'g', n: 1, a: 'a', b: 'b', v: 1, ttl: 1, json: '{"x":1}' };
const bump = N('n').add(1);
const nested = N('m.deep.n').add(1);
const none = { returnValues: 'NONE' };

const partsOf = ({ operation, input }) =>
  input.TransactItems?.flatMap(Object.entries).map(([part, fields]) => [`${part}Item`, fields]) ?? [
    [operation, input],
  ];
const actionsSent = () => [...new Set(proxy.calls.flatMap(partsOf).map(([action]) => action))].sort();

/** Denies what `allows` does not. With `rivals`, another writer comes before so many writes. */
async function under(allows, run, rivals = 0) {
  await direct.batchWrite({ put: [stored], delete: [{ id: 'new' }] });
  let left = rivals;
  proxy.script();
  proxy.otherwise = async (call) => {
    if (!partsOf(call).every((part) => allows(...part))) return refusal('AccessDeniedException');
    if (/^(Put|Update|Delete|TransactWrite)/.test(call.operation) && left-- > 0) {
      await direct.put({ ...stored, n: 10 + left, ...(left % 2 && { m: {} }) });
    }
    return call.apply();
  };
  return run();
}

const only =
  (...actions) =>
  (action) =>
    actions.includes(action);

const derived = items.derive('ab', ['a', 'b'], ({ a, b }) => a + b);
const expiring = items.expiring('ttl');
const coded = items.codec({ encode: (item) => item, decode: (item) => item });
const packed = table(through, name)
  .convert({ json: { encode: JSON.stringify, decode: JSON.parse } })
  .key('id');
const checked = items.use(validated({ '~standard': { validate: () => ({}) } }));
const tx = (action) => transactWrite([action]);
const changed = (...actions) => track(stored).update(actions);
const never = { condition: S('a').eq('never') };
const canceled = (action) => rejected('transaction-canceled', tx(action));

/** For each call: its uses that get by with what it needs, and then those that need more. */
const USES = {
  get: [[() => expiring.get(key)]],
  'tx.get': [[() => transactGet([items.tx.get(key)])]],
  query: [
    [() => items.query({ group: 'g' }, { index: 'byGroup' }).toArray(), () => expiring.query(key).toArray()],
    [() => items.query({ group: 'g' }, { index: 'byGroup', whole: true }).toArray()],
  ],
  scan: [[() => items.scan().toArray()], [() => expiring.scan({ index: 'byGroup' }).toArray()]],
  batchGet: [[() => items.batchGet([key])]],
  batchWrite: [[() => derived.batchWrite({ put: [stored], delete: [{ id: 'new' }] })]],
  create: [[() => expiring.create(key), () => rejected('item-exists', items.create(key))]],
  put: [[() => derived.put(stored), () => rejected('condition-failed', items.put(key, never))]],
  'tx.create': [[() => tx(expiring.tx.create(key))]],
  'tx.put': [[() => tx(derived.tx.put(stored))]],
  delete: [[() => expiring.delete(key), () => rejected('condition-failed', items.delete(key, never))]],
  'tx.delete': [[() => tx(items.tx.delete(key, { mustExist: true }))]],
  update: [
    [
      () => items.update(key, nested, { createParents: true }),
      () => derived.update(key, bump),
      () => derived.update(key, [S('a').set('x'), S('b').set('y')]),
    ],
    [() => derived.update(key, S('a').set('x')), () => expiring.update(key, bump)],
  ],
  save: [
    [() => items.save(changed(nested), { createParents: true })],
    [() => derived.save(changed(S('a').set('x'))), () => expiring.save(changed(bump))],
  ],
  patch: [
    [
      () => items.patch(key, { m: { deep: { n: 1 } } }),
      () => items.use(versioned('v')).patch({ id: 'new' }, { m: { n: 1 } }, { upsert: true }),
    ],
    [
      () => items.patch(key, {}),
      () => checked.patch(key, { n: 2 }),
      () => coded.patch(key, { n: 2 }),
      () => derived.patch(key, { a: 'x' }),
      () => items.patch({ id: 'new' }, { n: null }, { upsert: true }),
    ],
  ],
  modify: [[() => derived.modify(key, (item) => ({ ...item, n: item.n + 1 }))]],
  'tx.update': [
    [() => tx(items.tx.update(key, bump))],
    [
      () => tx(derived.tx.update(key, S('a').set('x'))),
      () => canceled(derived.tx.update(key, S('a').set('x'), never)),
    ],
  ],
  'tx.save': [
    [() => tx(items.tx.save(changed(bump)))],
    [
      () => tx(derived.tx.save(changed(S('a').set('x')))),
      () => tx(items.use(versioned('v')).tx.save(changed())),
    ],
  ],
  'tx.patch': [
    [() => tx(items.tx.patch(key, { n: 2 }))],
    [
      () => tx(items.tx.patch(key, { other: { n: 2 } })),
      () => tx(items.tx.patch(key, {})),
      () => tx(items.tx.patch({ id: 'new' }, { n: null }, { upsert: true })),
    ],
  ],
  'tx.check': [[() => tx(items.tx.check(key, S('a').exists()))]],
};

test('the table has every call that sends a request', () => {
  const sendNothing = [
    'index',
    'use',
    'codec',
    'only',
    'derive',
    'compose',
    'defaults',
    'hideDerived',
    'expiring',
    'paths',
    'keyOf',
    'fromStream',
    'tx',
  ];
  const calls = [...Object.keys(items), ...Object.keys(items.tx).map((call) => `tx.${call}`)];
  assert.deepEqual(
    Object.keys(documented).sort(),
    calls.filter((call) => !sendNothing.includes(call)).sort(),
  );
});

for (const [call, { needs, also }] of Object.entries(documented)) {
  test(`${call} sends just what the table says, under contention too`, async () => {
    const [plain, special = []] = USES[call];
    const seen = new Set();
    for (const rivals of [0, 4]) {
      for (const use of [...plain, ...special]) {
        await under(() => true, use, rivals);
        if (plain.includes(use)) assert.deepEqual(actionsSent(), needs, `${use}`);
        for (const action of actionsSent()) seen.add(action);
      }
    }
    assert.deepEqual([...seen].sort(), [...needs, ...also].sort());
  });
}

test('the reads that the page calls optional may be denied', async () => {
  const updating = (run, rivals) => under(only('UpdateItem'), run, rivals);
  assert.equal((await updating(() => coded.patch(key, { n: 2 }), 3)).n, 2);
  assert.deepEqual((await updating(() => packed.patch(key, { json: { y: 2 } }), 3)).json, { x: 1, y: 2 });
  await updating(() => rejected('item-missing', items.patch({ id: 'new' }, { m: { n: 1 } })));
  await updating(() => {
    proxy.script(faults.applyAndReset);
    return rejected('outcome-unknown', items.patch(key, { n: 2 }));
  });
});

const returnsLittle = (_, { ReturnValues = 'NONE', ReturnValuesOnConditionCheckFailure: onFailure }) =>
  !ReturnValues.startsWith('ALL') && !onFailure;

test('with explain: false, writes pass a policy that restricts ReturnValues', async () => {
  await assert.rejects(
    under(returnsLittle, () => items.patch(key, { n: 2 }, none)),
    { name: 'AccessDeniedException' },
  );
  const writes = [
    () => quiet.patch(key, { n: 2, m: { deep: { n: 1 } } }, none),
    () => quiet.update(key, [N('n').set(2), nested], { createParents: true, returnValues: 'UPDATED_NEW' }),
    () => quiet.expiring('ttl').update(key, N('n').add(2), none),
    () => quiet.expiring('ttl').create({ ...key, n: 2 }),
    () => quiet.use(versioned('v')).put({ ...stored, n: 2 }),
    () => tx(quiet.tx.patch(key, { n: 2, other: { n: 1 } })),
    () => tx(quiet.use(versioned('v')).tx.save(changed(N('n').set(2)))),
  ];
  for (const write of writes) {
    for (const rivals of [0, 3]) {
      await under(returnsLittle, write, rivals);
      assert.equal((await direct.get(key)).n, 2, `${write}`);
    }
  }
});

test('with explain: false, an error claims only the cause that is known, and nothing is read for it', async () => {
  const locked = quiet.use(versioned('v'));
  const refusals = [
    ['item-exists', () => quiet.create(key)],
    ['item-missing', () => quiet.patch({ id: 'new' }, { n: 1 }, none)],
    ['item-missing', () => quiet.expiring('ttl').delete(key, { ...none, mustExist: true })],
    ['version-conflict', () => locked.update(key, bump, { ...none, expectedVersion: 9 })],
    ['condition-failed', () => quiet.delete(key, { ...none, ...never })],
    ['condition-failed', () => locked.patch(key, { n: 1 }, { ...none, expectedVersion: 9 })],
    ['condition-failed', () => quiet.only('a', 'other').patch(key, { n: 1 }, none)],
    [
      'outcome-unknown',
      () => {
        proxy.script(faults.applyAndReset);
        return quiet.patch(key, { n: 2 }, none);
      },
    ],
  ];
  for (const [code, call] of refusals) {
    const { item, failed = [], message } = await rejected(code, under(returnsLittle, call));
    assert.deepEqual([item, failed, proxy.calls.length], [undefined, [], 1], `${call}`);
    assert.doesNotMatch(message, /no item|another kind|failed holds/);
  }
  const { reasons } = await under(returnsLittle, () =>
    rejected(
      'transaction-canceled',
      transactWrite([
        quiet.tx.create(key),
        quiet.tx.update({ id: 'new' }, bump, { ...never, mustExist: true }),
      ]),
    ),
  );
  assert.deepEqual(
    reasons.map(({ code, item, failed }) => [code, item, failed]),
    [
      ['item-exists', undefined, []],
      ['ConditionalCheckFailed', undefined, []],
    ],
  );
});

test('a policy that restricts attributes needs only those that the page lists', async () => {
  const allowed = ['id', 'n', 'a', 'v', 'ttl'];
  const allows = (action, input) =>
    returnsLittle(action, input) &&
    (action !== 'GetItem' || input.ProjectionExpression) &&
    Object.values(input.ExpressionAttributeNames ?? {}).every((each) => allowed.includes(each));
  const narrow = quiet
    .only('a', 'a')
    .use(versioned('v'))
    .expiring('ttl', { now: () => new Date(0) });
  await under(allows, async () => {
    await narrow.patch(key, { n: 2 }, none);
    assert.deepEqual(await narrow.get(key, { projection: ['n'] }), { n: 2 });
    await assert.rejects(narrow.patch(key, {}, none), { name: 'AccessDeniedException' });
  });
});

test.after(proxy.close);
test.run();
