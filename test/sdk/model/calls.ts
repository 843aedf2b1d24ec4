// Every call of a table, drawn at random, each with what the model expects of it.
//
// A write is `{ run, expect }`. `expect(stored)` gives `{ error }`, or what the item must then be: its `meaning`, its
// `attributes` as stored, `gone`, or `unchanged`. `or` names an error that is right too.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { marshall } from '@aws-sdk/util-dynamodb';
import { N, remove, S, track } from 'dynamodb-xspec';
import { transactGet, transactWrite } from 'dynamodb-xspec/sdk';
import { CHANGES, drawObject, drawPatch, keyFields, keyInputs, SLOTS, storedKey } from './application.js';
import { clone, merge, without, withoutEmptySets } from './model.js';

/** Actions, what each does to the stored item, and what it removes by name. */
const UPDATES = [
  [N('n').add(1), (item) => ({ ...item, n: (item.n ?? 0) + 1 })],
  [S('status').set('open'), (item) => ({ ...item, status: 'open' })],
  [[S('status').set('open'), S('region').set('us')], (item) => ({ ...item, status: 'open', region: 'us' })],
  [[remove('region'), S('note').set('x')], ({ region, ...item }) => ({ ...item, note: 'x' }), ['region']],
  [S('region').setIfNotExists('eu'), (item) => ({ region: 'eu', ...item })],
];
const NESTED = [
  N('profile.geo.lat').add(1),
  (item) => merge(item, { profile: { geo: { lat: (item.profile?.geo?.lat ?? 0) + 1 } } }),
];

/** The code of a transaction's only reason, as the same write would have it on its own. */
const alone = (action) =>
  transactWrite([undefined, [action]]).catch((error) => {
    const code = error.reasons?.[0].code;
    throw code
      ? Object.assign(error, { code: code === 'ConditionalCheckFailed' ? 'condition-failed' : code })
      : error;
  });

export function writesOf({ setup, model, items, dice, slot, stored: seen }) {
  const { chance, pick } = dice;
  const isByInputs = setup.derives !== 'keys' || chance(75);
  const key = isByInputs ? keyInputs(setup, slot) : storedKey(setup, slot);
  const mustExist = chance(20);
  const condition = chance(20) ? pick('open', 'paid') : undefined;
  const version = setup.versioned && chance(20) ? (seen?.v ?? 1) : undefined;
  const guard = { condition: condition && S('status').eq(condition) };
  const guards = { ...guard, expectedVersion: version };
  const inTransaction = chance(25);
  const expecting = { ...guards, mustExist };
  const created = {
    ...storedKey(setup, slot),
    ...keyInputs(setup, slot),
    ...(setup.only && { type: 'order' }),
  };
  const failing = (stored, asked) => {
    const error = model.refusal(stored, asked);
    return error && { error };
  };
  /** An update creates no item under a key that is spelt in another way. */
  const failingUpdate = (stored, asked) =>
    !stored && !asked.expects && !canName
      ? { error: 'invalid-key', or: !setup.explain && 'condition-failed' }
      : failing(stored, asked);
  const isReadable = model.counted(seen) && model.isOwn(seen) && model.passes(seen);
  /** Only what was read can name an item whose key is spelt in another way. */
  const canName = slot > 0 || !setup.dateKey;

  function putting(object, route, run, source) {
    const asked = {
      expects: route === 'create' ? 'new' : undefined,
      condition: route === 'put' && condition,
    };
    if (setup.versioned) asked.version = object.v ?? 'none';
    return {
      run,
      resolvesTo: inTransaction || route === 'batch' ? 'nothing' : 'after',
      expect(stored) {
        const meaning = model.meaningOfPut(object, source);
        if (Object.values(model.fates(source, meaning)).includes('refused')) return { error: 'invalid-key' };
        if (route === 'batch' && setup.versioned) return { error: 'unused-part' };
        if (!model.passes(object)) return { error: 'invalid-item' };
        return (
          (route !== 'batch' && failing(stored, asked)) || {
            meaning,
            put: object,
            source,
          }
        );
      },
    };
  }
  const put = (object, source) =>
    putting(
      object,
      'put',
      () => (inTransaction ? alone(items.tx.put(object, guard)) : items.put(object, guard)),
      source,
    );
  const newObject = () => ({
    ...drawObject(setup, dice),
    ...keyFields(setup, slot),
    ...dice.maybe(15, { tags: new Set() }),
  });

  /** A transaction cannot make an expired item anew. */
  const cannotCreate = (resolvesTo, isExpired) =>
    resolvesTo === 'nothing' && isExpired && { error: 'item-missing' };

  function updating(apply, asked, run, resolvesTo, removes) {
    const expect = (stored, isExpired) =>
      failingUpdate(stored, asked) ||
      cannotCreate(resolvesTo, isExpired) || { attributes: apply(stored ?? created), removes };
    return { run, resolvesTo, expect };
  }
  const expected = { condition, version, expects: mustExist || !isByInputs ? 'existing' : undefined };

  return {
    put: () => canName && put(newObject()),
    async 'put of what was read'() {
      if (!isReadable) return undefined;
      const [result, change] = [await items.get(key), pick({ status: 'paid' }, { note: 'y' })];
      // A copy leads back to the stored item by the objects that it shares with the result.
      return put(result.lines && chance(50) ? { ...result, ...change } : Object.assign(result, change), seen);
    },
    create() {
      const object = newObject();
      return (
        canName &&
        putting(object, 'create', () =>
          inTransaction ? alone(items.tx.create(object)) : items.create(object),
        )
      );
    },
    batchWrite() {
      const object = newObject();
      if (canName && chance(70)) return putting(object, 'batch', () => items.batchWrite({ put: [object] }));
      const expect = () => (setup.versioned ? { error: 'unused-part' } : { gone: true });
      return { run: () => items.batchWrite({ delete: [key] }), resolvesTo: 'nothing', expect };
    },
    update() {
      const [actions, apply, removes] = pick(...UPDATES);
      const run = () =>
        inTransaction
          ? alone(items.tx.update(key, actions, expecting))
          : items.update(key, actions, expecting);
      return updating(apply, expected, run, inTransaction ? 'nothing' : 'after', removes);
    },
    createParents: () =>
      updating(
        NESTED[1],
        expected,
        () => items.update(key, NESTED[0], { ...expecting, createParents: true }),
        'after',
      ),
    save() {
      const [actions, apply, removes] = pick(...UPDATES);
      const changes = track(seen ?? key).update(actions);
      const asked = {
        condition,
        version: setup.versioned ? seen?.v : undefined,
        expects: seen || isByInputs ? undefined : 'existing',
      };
      const run = () =>
        inTransaction
          ? alone(items.tx.save(changes, guard))
          : items.save(changes, guard).then(({ item }) => item);
      return updating(apply, asked, run, inTransaction ? 'nothing' : 'after', removes);
    },
    async delete() {
      const named = isReadable && chance(50) ? items.keyOf({ ...(await items.get(key)) }) : key;
      return {
        run: () =>
          inTransaction ? alone(items.tx.delete(named, expecting)) : items.delete(named, expecting),
        resolvesTo: inTransaction ? 'nothing' : 'before',
        expect: (stored) =>
          failing(stored, { condition, version, expects: mustExist && 'existing' }) ?? { gone: true },
      };
    },
    check: () => ({
      run: () => alone(items.tx.check(key, S('status').eq('open'))),
      resolvesTo: 'nothing',
      expect: (stored) => failing(stored, { condition: 'open' }) ?? { unchanged: true },
    }),
    patch() {
      const [upsert, keepNulls] = [chance(25), chance(10)];
      // The application's own mappings take no null but in this field.
      const patch = keepNulls ? { region: null, status: 'open' } : drawPatch(setup, dice);
      const options = { ...guards, upsert, keepNulls };
      const resolvesTo = inTransaction ? 'nothing' : 'after';
      return {
        about: { patch, upsert, inTransaction },
        run: () =>
          inTransaction ? alone(items.tx.patch(key, patch, options)) : items.patch(key, patch, options),
        resolvesTo,
        expect(stored, isExpired) {
          const refused = failingUpdate(stored, {
            expects: upsert && isByInputs ? undefined : 'existing',
            condition,
            version,
          });
          if (refused) return refused;
          const old = model.meaning(stored ?? created);
          const meaning = {
            ...merge(old, patch, keepNulls),
            ...(upsert && model.defaultsFor({ ...old, ...patch }, stored)),
          };
          const removes = Object.keys(patch).filter((name) => patch[name] === null);
          const or = patch.phone === null && stored?.phoneNumber ? 'invalid-update' : undefined;
          const mayNotWrite = stored && isDeepStrictEqual(meaning, model.meaning(stored));
          if (!model.passes(meaning)) return { error: 'invalid-item', or, mayNotWrite };
          return cannotCreate(resolvesTo, isExpired) || { meaning, or, mayNotWrite, removes };
        },
      };
    },
    modify() {
      const about = pick(...Object.keys(CHANGES));
      const { change, copies, dropsPhone } = CHANGES[about];
      const changed = (object) => withoutEmptySets(change(object) ?? object);
      return {
        about,
        run: () => items.modify(key, change, guard),
        resolvesTo: 'after',
        expect(stored) {
          const refused = failing(stored, { expects: 'existing', condition });
          if (refused) return refused;
          if (!model.passes(stored)) return { error: 'invalid-item' };
          const isStale = !isDeepStrictEqual(model.withDerived(stored), stored);
          if (!isStale && isDeepStrictEqual(changed(model.read(stored)), model.read(stored)))
            return { unchanged: true };
          const meaning = changed(model.meaning(stored));
          const mayRefuse = (copies && model.hidesLines(stored)) || (dropsPhone && stored.phoneNumber);
          if (!model.passes(meaning)) return { error: 'invalid-item' };
          return {
            meaning,
            mends: true,
            or: mayRefuse ? 'invalid-update' : undefined,
            emits: setup.upgrades && 'format',
          };
        },
      };
    },
  };
}

/** Each makes its calls and checks them. `all` are the stored items of the partition, by slot. */
export function readsOf({ setup, model, items, dice, slot, all }) {
  const { chance, pick } = dice;
  const keys = SLOTS.map((_, each) => storedKey(setup, each));
  const counted = all.map((stored) => (model.counted(stored) && model.isOwn(stored) ? stored : undefined));
  const projection = chance(30) ? ['prefs', 'n', 'lines'] : undefined;
  const isBad = (stored) => stored && !projection && !model.passes(stored);
  const shown = (stored) =>
    stored && projection
      ? model.part(without(stored, ...Object.keys(stored).filter((name) => !projection.includes(name))))
      : model.read(stored);

  const check = (reading, expected) =>
    expected.some(isBad)
      ? assert.rejects(reading, { code: 'invalid-item', stored: true })
      : reading.then((found) => assert.deepEqual(found, expected.map(shown)));

  async function paged(read) {
    const good = counted.filter((stored) => stored && !isBad(stored));
    const [found, bad, limit] = [[], [], pick(1, 2, undefined)];
    const options = { projection, limit, onInvalid: ({ key }) => bad.push(key) };
    for (let cursor = ''; cursor !== undefined; ) {
      const page = await read({ ...options, cursor }).page();
      found.push(...page.items);
      cursor = page.cursor;
    }
    assert.deepEqual([found, bad], [good.map(shown), keys.filter((_, i) => isBad(counted[i]))]);
    if (!found.length) return;
    const cursor = read(options).cursorAt(projection ? found[0] : { ...found[0] });
    assert.deepEqual(await read({ ...options, limit: undefined, cursor }).toArray(), found.slice(1));
  }

  return {
    get: () => check(Promise.all([items.get(keys[slot], { projection })]), [counted[slot]]),
    batchGet: () => check(items.batchGet(keys, { projection }), counted),
    transactGet: () => check(transactGet(keys.map((key) => items.tx.get(key, { projection }))), counted),
    query: () =>
      paged((options) =>
        items.query(pick(S('pk').eq(keys[0].pk), without(keyInputs(setup, 0), 'sk', 'at')), options),
      ),
    async first() {
      const found = await items.scan({ projection, onInvalid: () => {} }).first();
      assert.deepEqual(found, shown(counted.find((stored) => stored && !isBad(stored))));
    },
    scan: () => paged((options) => items.scan(options)),
    count: async () => assert.equal(await items.scan().count(), counted.filter(Boolean).length),
    async fromStream() {
      const stored = all[slot];
      if (!stored || !model.passes(stored)) return;
      const { after } = await items.fromStream({
        eventName: 'INSERT',
        dynamodb: { NewImage: marshall(clone(stored)) },
      });
      assert.deepEqual(after, model.isOwn(stored) ? model.read(stored) : undefined);
    },
  };
}
