// create, patch and createParents.
import assert from 'node:assert/strict';
import { applyUpdate, attribute, L, M, N, remove, S, track } from 'dynamodb-xspec';
import { timestamps, transactWrite, validated, versioned } from 'dynamodb-xspec/sdk';
import fc from 'fast-check';
import { test } from 'uvu';
import { z } from 'zod';
import {
  item as anyItem,
  drawing,
  orNothing,
  placesIn,
  unlessRefused,
  withExactNumbers,
} from '../../../support/arbitraries.js';
import { nest, property, rejected, tally, times, updateSpec } from '../../../support/expect.js';
import { document, merged } from '../../../support/patches.js';
import { faults } from '../../../support/proxy.js';
import {
  testWithBothClients as both,
  fixture,
  testThroughProxy as proxied,
} from '../../../support/tables.js';
import { canonical } from '../../../support/wire.js';

const key = { id: '1' };
const createParents = true;

both('create puts only a new item, on its own or in a transaction', async ({ open }) => {
  const items = (await open(['id'])).use(versioned('v'));
  const first = await items.create({ ...key, n: 1 });
  assert.deepEqual((await rejected('item-exists', items.create({ ...key, n: 2 }))).item, first);
  const { reasons } = await rejected(
    'transaction-canceled',
    transactWrite([items.tx.create({ id: '2' }), items.tx.create(key)]),
  );
  assert.deepEqual(
    reasons.map(({ code }) => code),
    ['None', 'item-exists'],
  );
  assert.deepEqual(await items.create({ ...first, id: 'copy' }), { ...first, id: 'copy' });
  assert.deepEqual(await items.put({ ...first, n: 3 }, { returnValues: 'ALL_OLD' }), first);
  assert.equal(await items.put({ id: 'new' }, { returnValues: 'ALL_OLD' }), undefined);
  assert.deepEqual(items.keyOf(first), key);
});

both('tx.save writes its changes, and without any only checks', async ({ open, state }) => {
  const plain = await open(['id']);
  const items = plain.use(versioned('v'));
  const [a, b] = [await items.create({ id: 'a', n: 1 }), await items.create({ id: 'b', n: 1 })];
  const saveBoth = () =>
    transactWrite([
      plain.tx.save(track(key)),
      items.tx.save(track(a)),
      items.tx.save(track(b).update(N('n').add(1))),
    ]);
  await saveBoth();
  assert.deepEqual(await items.batchGet([{ id: 'a' }, { id: 'b' }]), [a, { id: 'b', n: 2, v: 2 }]);
  await items.put(a);
  const { reasons } = await rejected('transaction-canceled', saveBoth());
  assert.deepEqual(
    reasons.map(({ code }) => code),
    ['None', 'version-conflict', 'version-conflict'],
  );
  state.sent.length = 0;
  await transactWrite([plain.tx.save(track(key))]);
  assert.deepEqual(state.sent, []);
});

test('patch stores what RFC 7396 gives, in at most two requests', async () => {
  const { open, state } = fixture('low-level client');
  const plain = await open(['id']);
  const cases = tally();
  await property(600, document, document, fc.boolean(), async (item, patch, isValidated) => {
    const items = isValidated ? plain.use(validated(z.object({}))) : plain;
    await plain.put({ ...item, ...key });
    state.sent.length = 0;
    const result = await items.patch(key, patch);
    const requests = state.sent.length;
    const expected = { ...merged(item, patch), ...key };
    assert.deepEqual([result, await plain.get(key), requests <= 2], [expected, expected, true]);
    cases.add(isValidated ? 'validated' : requests);
  });
  cases.atLeast(0.1, [1, 2, 'validated']);
});

/** The item with an empty map wherever an action's path lacks one. Written apart from the library's own. */
function withMaps(item, targets) {
  const copy = applyUpdate([], item);
  for (const target of targets) {
    let holder = copy;
    for (const [i, segment] of target.slice(0, -1).entries()) {
      const isMap = holder && Object.getPrototypeOf(holder) === Object.prototype;
      if (
        isMap &&
        typeof segment === 'string' &&
        typeof target[i + 1] === 'string' &&
        !Object.hasOwn(holder, segment)
      ) {
        holder[segment] = {};
      }
      holder =
        (isMap || Array.isArray(holder)) && Object.hasOwn(holder, segment) ? holder[segment] : undefined;
    }
  }
  return copy;
}

test('createParents stores what applyUpdate gives once the maps are there', async () => {
  const { open, state } = fixture('low-level client');
  const items = await open(['k']);
  const cases = tally();
  await property(900, anyItem, anyItem, fc.gen(), async (outer, inner, g) => {
    const full = withExactNumbers({ ...outer, a: inner, b: { c: outer } });
    // The SDK cannot read this name.
    fc.pre(!placesIn(full).some(({ path }) => path.includes('__proto__')));
    const draw = drawing(g, full, withExactNumbers);
    const actions = unlessRefused(() => draw.actions(4));
    const spec = unlessRefused(() => updateSpec(actions));
    fc.pre(!Object.values(spec.ExpressionAttributeNames).includes('__proto__'));
    const { a, b, ...rest } = full;
    const stored = {
      ...rest,
      ...(draw.chance(30) && { a }),
      ...(draw.chance(30) && { b: draw.chance(50) ? b : {} }),
    };
    const targets = actions
      .flat()
      .map((action) => action[Object.getOwnPropertySymbols(action)[0]].target.segments);
    const expected = orNothing(() => applyUpdate(actions, withMaps(stored, targets)));
    await items.put({ ...stored, k: '1' });
    state.sent.length = 0;
    const refusal = await items.update({ k: '1' }, actions, { createParents }).then(
      () => undefined,
      (error) => error,
    );
    const requests = state.sent.length;
    if (refusal)
      assert.ok(
        ['invalid-update', 'ValidationException'].includes(refusal.code ?? refusal.name),
        refusal.stack,
      );
    assert.equal(Boolean(refusal), !expected, `${actions.join('; ')}: ${refusal}`);
    assert.deepEqual(
      canonical(await items.get({ k: '1' })),
      canonical(expected ?? stored),
      `${actions.join('; ')}`,
    );
    cases.add(refusal ? 'refused' : requests);
  });
  cases.atLeast(0.08, [1, 2, 'refused']);
});

both('actions under one missing parent, and those that read others, become one write', async ({ open }) => {
  const items = await open(['id']);
  await items.put({ ...key, n: 0.1, other: 1 });
  const actions = [
    N('m.x.a').set(N('n').plus(0.2)),
    N('m.x.b').add(2),
    L('m.l').append(1),
    remove('m.y.z'),
    N('other').add(1),
    M('copy').set(M('m')),
  ];
  assert.deepEqual(await items.update(key, actions, { createParents }), {
    ...key,
    n: 0.1,
    other: 2,
    m: { x: { a: 0.3, b: 2 }, l: [1], y: {} },
    copy: { x: {}, y: {} },
  });
  const { item } = await items.save(track({ id: 'new' }).update(N('a.b').add(1)), { createParents });
  assert.deepEqual(item, { id: 'new', a: { b: 1 } });
});

both('a parent of another type, or a missing list, is invalid-update with its path', async ({ open }) => {
  const items = await open(['id']);
  const item = await items.put({ ...key, text: 'x', l: [], m: {} });
  for (const [path, at] of [
    ['text.a', ['text']],
    ['new.l[0]', ['new', 'l']],
    ['l[3].a', ['l', 3]],
    ['m[0]', ['m']],
  ]) {
    assert.deepEqual(
      (await rejected('invalid-update', items.update(key, N(path).set(1), { createParents }))).path,
      at,
    );
  }
  assert.deepEqual(await items.get(key), item);
});

both(
  'it takes one request where the parents exist and two where not, and extensions see one write',
  async ({ open, state }) => {
    let writes = 0;
    const items = (await open(['id'])).use(versioned('v'), { beforeWrite: () => void writes++ });
    await items.create(key);
    for (const [call, requests] of [
      [() => items.patch(key, { a: { b: { c: 1 } } }), 2],
      [() => items.patch(key, { a: { b: { d: 1 } } }), 1],
      [() => items.patch(key, { a: {} }), 1],
      [() => items.patch(key, { a: { b: { c: { e: null } } } }), 2],
      [() => items.update(key, N('x.y.z').add(1), { createParents }), 2],
      [() => items.update(key, N('x.y.z').add(1), { createParents }), 1],
      [() => items.update({ id: 'missing' }, N('x.y').add(1), { createParents }), 2],
    ]) {
      [state.sent.length, writes] = [0, 0];
      await call();
      assert.deepEqual([state.sent.length, writes], [requests, 1]);
    }
    assert.deepEqual(await items.get(key), { ...key, v: 7, a: { b: { c: {}, d: 1 } }, x: { y: { z: 2 } } });
  },
);

both(
  "the caller's guards fail as they always do, and the table's own never show",
  async ({ open, state }) => {
    const items = (await open(['id'])).use(versioned('v'), timestamps('created', 'updated'));
    const item = await items.create({ ...key, n: 1 });
    const condition = N('n').gt(5);
    for (const patch of [{ a: { b: 1 } }, {}]) {
      const { failed } = await rejected('condition-failed', items.patch(key, patch, { condition }));
      assert.deepEqual(failed, [{ term: 'n > 5', path: ['n'], actual: 1 }]);
      await rejected('version-conflict', items.patch(key, patch, { expectedVersion: 9 }));
      await rejected('item-missing', items.patch({ id: '2' }, patch, { condition, expectedVersion: 1 }));
    }
    assert.equal(
      (await rejected('condition-failed', items.update(key, N('a.b').add(1), { createParents, condition })))
        .failed.length,
      1,
    );
    state.sent.length = 0;
    assert.deepEqual(await items.patch(key, { ...key, skipped: undefined }, { expectedVersion: 1 }), item);
    assert.deepEqual(
      state.sent.map(({ command }) => command),
      ['GetItem'],
    );
  },
);

for (const [name, extensions] of [
  ['a plain', []],
  ['a versioned', [versioned('v')]],
  ['a validated', [validated(z.object({}))]],
  ['a versioned and validated', [versioned('v'), validated(z.object({}))]],
]) {
  test(`50 writers at once lose nothing on ${name} item that lacks the parents`, async () => {
    const plain = await fixture('low-level client').open(['id']);
    const items = plain.use(...extensions);
    const version = name.includes('versioned') && { v: 50 };
    await plain.put(key);
    await Promise.all(
      times(50, (i) => items.update(key, N(['visits', `day${i % 5}`, 'n']).add(1), { createParents })),
    );
    const visits = Object.fromEntries(times(5, (i) => [`day${i}`, { n: 10 }]));
    assert.deepEqual(await plain.get(key), { ...key, visits, ...version });
    await plain.put({ ...key, prefs: 'scalar' });
    await Promise.all(times(50, (i) => items.patch(key, { prefs: { deep: { [`f${i}`]: i } } })));
    assert.deepEqual(await plain.get(key), {
      ...key,
      prefs: { deep: Object.fromEntries(times(50, (i) => [`f${i}`, i])) },
      ...version,
    });
  });
}

proxied(
  'a value that was read for a new map is not used once it has changed',
  async ({ proxy, items, direct }) => {
    await direct.put({ ...key, n: 1 });
    proxy.script(faults.pass, (call) => direct.update(key, N('n').set(2)).then(() => call.apply()));
    assert.deepEqual(await items.update(key, attribute('m.copy').set(attribute('n')), { createParents }), {
      ...key,
      n: 2,
      m: { copy: 2 },
    });
  },
);

proxied('under a lost reply nothing is applied twice', async ({ proxy, items, direct }) => {
  const locked = items.use(versioned('v'));
  for (const call of [
    () => items.update(key, [N('m.n').add(1), N('v').add(1)], { createParents }),
    () => locked.update(key, N('m.n').add(1), { createParents, expectedVersion: 1 }),
    () => locked.patch(key, { m: { n: 1 } }),
    () => locked.use(validated(z.object({}))).patch(key, { m: { n: 1 } }),
    () => locked.modify(key, (item) => ({ ...item, m: { n: (item.m?.n ?? 0) + 1 } })),
    () => items.modify(key, (item) => ({ ...item, v: item.v + 1, m: { n: (item.m?.n ?? 0) + 1 } })),
  ]) {
    for (const parents of [{}, { m: {} }]) {
      await direct.put({ ...key, v: 1, ...parents });
      proxy.otherwise = async (request) => {
        const reply = await request.apply();
        return request.operation === 'UpdateItem' && reply.status === 200 ? request.reset() : reply;
      };
      const { item } = await rejected('outcome-unknown', call());
      assert.deepEqual(
        [item, await direct.get(key)],
        times(2, () => ({ ...key, v: 2, m: { n: 1 } })),
      );
    }
  }
});

both(
  'a patch from outside cannot change the key or the version, or get past the schema',
  async ({ open }) => {
    const profile = z.object({ city: z.string(), zip: z.number().optional() });
    const schema = z.strictObject({
      id: z.string(),
      v: z.number(),
      name: z.string(),
      profile: profile.optional(),
    });
    const items = (await open(['id'])).use(versioned('v'), validated(schema));
    const item = await items.create({ ...key, name: 'Ada' });
    for (const [code, patches] of Object.entries({
      'invalid-key': [{ id: '2' }, { id: null }, { id: {} }, { id: { a: 1 } }],
      'overlapping-paths': [{ v: 9 }, { v: null }, { v: {} }, { v: { a: 1 } }],
      'invalid-item': [
        { name: null },
        { name: 1 },
        { admin: true },
        { profile: { zip: 1 } },
        JSON.parse('{"constructor":{"prototype":{"a":1}}}'),
      ],
      'limit-exceeded': [
        nest(40),
        { name: 'x'.repeat(500_000) },
        Object.fromEntries(times(2000, (i) => [`f${i}`, i])),
      ],
      'invalid-value': [null, [], 'text'],
    })) {
      for (const patch of patches) await rejected(code, items.patch(key, patch));
    }
    await rejected('invalid-item', items.create({ id: '2' }));
    assert.deepEqual([await items.scan().toArray(), {}.a], [[item], undefined]);
  },
);

proxied(
  'a validated patch is checked again when another writer comes between',
  async ({ proxy, items, direct }) => {
    const range = z.object({ low: z.number(), high: z.number() }).refine(({ low, high }) => low <= high);
    await direct.put({ ...key, low: 1, high: 9 });
    proxy.script(faults.pass, (call) => direct.update(key, N('high').set(3)).then(() => call.apply()));
    await rejected('invalid-item', items.use(validated(range)).patch(key, { low: 5 }));
    assert.deepEqual(await direct.get(key), { ...key, low: 1, high: 3 });
  },
);

both('names of the prototype are stored as data', async ({ open }) => {
  const items = await open(['id']);
  await items.put(key);
  const patch = JSON.parse('{"m":{"__proto__":{"admin":true}}}');
  assert.deepEqual(
    [await items.patch(key, patch), {}.admin, S('a').admin],
    [{ ...key, ...patch }, undefined, undefined],
  );
});

both(
  'an upsert makes a missing item from the key and the patch, whatever that holds',
  async ({ open, state }) => {
    const plain = await open(['id']);
    for (const items of [plain, plain.use(validated(z.object({})))]) {
      for (const [patch, made] of [
        [{ a: { b: 1, c: null } }, { a: { b: 1 } }],
        [{ gone: null }, {}],
        [{}, {}],
      ]) {
        await plain.delete(key);
        assert.deepEqual(await items.patch(key, patch, { upsert: true }), { ...key, ...made });
        // The live service stores nothing for an update that only removes.
        assert.ok(!state.sent.at(-1).UpdateExpression?.startsWith('REMOVE'));
        await plain.update(key, N('n').set(1));
        assert.deepEqual(await items.patch(key, patch, { upsert: true }), { ...key, ...made, n: 1 });
      }
    }
    const strict = plain.use(validated(z.object({ name: z.string() })));
    await rejected('invalid-item', strict.patch({ id: '2' }, { n: 1 }, { upsert: true }));
  },
);

both('with keepNulls, null is stored at any depth', async ({ open }) => {
  const items = await open(['id']);
  await items.put({ ...key, a: 1, m: { b: 1, c: 1 } });
  assert.deepEqual(await items.patch(key, { a: null, m: { b: null }, n: { d: null } }, { keepNulls: true }), {
    ...key,
    a: null,
    m: { b: null, c: 1 },
    n: { d: null },
  });
});

proxied(
  'a patch whose read is throttled or lost gives that error, and sends no write',
  async ({ proxy, items, direct }) => {
    await direct.put({ id: '1' });
    for (const [fault, name] of [
      [faults.throttle, 'ProvisionedThroughputExceededException'],
      [faults.fail, 'InternalServerError'],
    ]) {
      proxy.script(fault, fault, fault);
      await assert.rejects(items.use({ afterRead: (item) => item }).patch({ id: '1' }, { n: 1 }), { name });
      assert.deepEqual(proxy.operations(), ['GetItem', 'GetItem', 'GetItem']);
    }
  },
);

test.run();
