// Concurrent transfers and other writes, on every kind of client, under runs of faults that may outlast their retries.
// A transaction leaves its id in each account's log, and the proxy counts how often it applies any other write.
import assert from 'node:assert/strict';
import { L, N, remove, S, track } from 'dynamodb-xspec';
import { table, transactWrite, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { CLIENTS } from '../../support/clients.js';
import { diceFor } from '../../support/dice.js';
import { client, createTable } from '../../support/dynamo.js';
import { seed, tally, times } from '../../support/expect.js';
import { faults, startProxy, withClock } from '../../support/proxy.js';

const TRANSFERS = 400 * Number(process.env.XSPEC_SCALE ?? 1);
const WORKERS = 8;
const ACCOUNTS = 6;
/** Transfers move on to new accounts now and then, so that no log outgrows its item. */
const TRANSFERS_PER_BANK = 200;
const REFUSALS = ['version-conflict', 'condition-failed', 'transaction-canceled'];
const SINGLE_WRITES = ['PutItem', 'UpdateItem', 'DeleteItem', 'BatchWriteItem'];

const name = await createTable(['id']);
const direct = table(client, name).key('id');
const entry = (id, amount) => [N('balance').add(amount), L('log').append({ id, amount })];
const covers = (amount) => ({ condition: N('balance').ge(-amount) });

/** The recipe of docs/retries.md. `between` runs before each retry. */
async function exactlyOnce(actions, between) {
  let token: string | undefined;
  for (let tries = 1; ; tries++) {
    try {
      return await transactWrite(actions, { token });
    } catch (error) {
      if (error.code !== 'outcome-unknown' || tries === 3) throw error;
      token = error.token;
      between();
    }
  }
}

/** One leg of a transfer. */
const LEGS = {
  save: async (accounts, key, id, amount) =>
    accounts.save(track(await direct.get(key)).update(entry(id, amount)), covers(amount)),
  modify: (accounts, key, id, amount) =>
    accounts.modify(
      key,
      ({ balance, log, ...rest }) => ({ ...rest, balance: balance + amount, log: [...log, { id, amount }] }),
      covers(amount),
    ),
  createParents: (accounts, key, id, amount) =>
    accounts.update(key, [...entry(id, amount), N(['legs', `${id % 50}`, 'n']).add(1)], {
      ...covers(amount),
      createParents: true,
    }),
};

/** Writes to an item of the worker's own, which promise to be applied at most once. */
const AT_MOST_ONCE = {
  patch: (items, key) => items.patch(key, { m: { n: 1 }, made: { n: 1 } }),
  upsert: (items, key) => items.patch({ id: `${key.id} ${Math.random()}` }, { n: 1 }, { upsert: true }),
  create: (items, key) => items.create({ id: `${key.id} ${Math.random()}` }),
  'versioned put': (items, key) => items.use(versioned('v')).put({ ...key, v: 1 }),
  'put for the old item': (items, key) => items.put(key, { returnValues: 'ALL_OLD' }),
  'delete for the old item': (items, key) => items.delete(key, { returnValues: 'ALL_OLD' }),
  'delete of what must exist': (items, key) => items.delete(key, { mustExist: true }),
  'list removal': (items, key) => items.update(key, remove('l[0]')),
  rotation: (items, key) => items.update(key, [S('previous').set(S('current')), S('current').set('k2')]),
  'derived counter': (items, key) => items.derive('rank', ['n'], ({ n }) => n).update(key, N('n').add(1)),
  'update of an expired item': (items, key) => items.expiring('ttl').update(key, N('n').add(1)),
};

/** These may be repeated, and so may end in the network's own error. */
const UNGUARDED = {
  put: (items, key) => items.put(key),
  update: (items, key) => items.update(key, N('n').add(1)),
  delete: (items, key) => items.delete(key),
  batchWrite: (items, key) => items.batchWrite({ put: [key] }),
};

/** Most requests pass. A fault is often followed by a run of others. */
function faulty({ below, chance, pick }, onApplied) {
  const { applyAndReset, applyAndFail, arriveLate, throttle, reset, fail, pass } = faults;
  let run = [];
  return (call) => {
    if (!run.length && chance(15)) {
      const following = pick(throttle, throttle, reset, fail);
      run = [
        pick(applyAndReset, applyAndFail, throttle, arriveLate()),
        ...times(chance(35) ? below(7) : 0, () => following),
      ];
    }
    const apply = async () => {
      const reply = await call.apply();
      if (reply.status === 200 && SINGLE_WRITES.includes(call.operation)) onApplied();
      return reply;
    };
    return (run.shift() ?? pass)({ ...call, apply });
  };
}

async function checkTransfers(advance) {
  const ids = times(Math.ceil(TRANSFERS / TRANSFERS_PER_BANK) * ACCOUNTS, String);
  await direct.batchWrite({ put: ids.map((id) => ({ id, balance: 300, log: [], v: 1 })) });
  const calls = [];
  let started = 0;

  async function work(worker) {
    const [dice, proxy] = [diceFor(seed + worker), await startProxy()];
    const tables = Object.entries(CLIENTS).map(([how, open]) => [how, table(open(proxy), name).key('id')]);
    const own = { id: `worker ${worker}` };
    let call = {};
    proxy.otherwise = faulty(diceFor(seed - worker - 1), () => call.applied++);

    async function record(how, route, write) {
      call = { id: calls.length, how, route, applied: 0 };
      calls.push(call);
      proxy.script();
      call.outcome = await write(call.id).then(
        () => 'resolved',
        (error) =>
          error.name === 'XspecError' ? error.code : /Throughput/.test(error.name) ? 'throttled' : 'network',
      );
      await proxy.flush();
      return call.outcome === 'resolved';
    }

    while (started < TRANSFERS) {
      const bank = Math.floor(started++ / TRANSFERS_PER_BANK) * ACCOUNTS;
      const [first, amount] = [dice.below(ACCOUNTS), dice.below(100) + 1];
      const [from, to] = [first, first + 1 + dice.below(ACCOUNTS - 1)].map((i) => ({
        id: `${bank + (i % ACCOUNTS)}`,
      }));
      const [how, items] = dice.pick(...tables);
      const locked = items.use(versioned('v'));
      // The actions on such a table depend on the stored item.
      const isDerived = dice.chance(40);
      const accounts = isDerived
        ? locked.derive('rich', ['balance'], ({ balance }) => balance > 300).compose({ tier: 'TIER#{level}' })
        : locked;
      const level = isDerived ? S('level').setIfNotExists('new') : undefined;
      // Now and then, a retry comes when DynamoDB has forgotten its token.
      const wait = () => dice.chance(10) && advance(11);
      const route = dice.pick('transaction', 'recipe', 'recipe', ...Object.keys(LEGS));
      if (route in LEGS) {
        const leg = (key, sum) => record(how, route, (id) => LEGS[route](accounts, key, id, sum));
        if (await leg(from, -amount)) await leg(to, amount);
      } else {
        const payer = track(await direct.get(from));
        await record(how, route, (id) =>
          (route === 'recipe' ? (actions) => exactlyOnce(actions, wait) : transactWrite)([
            accounts.tx.save(payer.update(entry(id, -amount)), covers(-amount)),
            accounts.tx.update(to, [...entry(id, amount), level]),
            items.tx.patch(own, { last: { id } }, { upsert: true }),
          ]),
        );
      }
      const [other, write] = dice.pick(...Object.entries({ ...AT_MOST_ONCE, ...UNGUARDED }));
      await direct.put({ ...own, v: 1, n: 0, m: {}, l: [1, 2], current: 'k1', ttl: 1 });
      await record(how, other, () => write(items, own));
    }
    await proxy.close();
  }
  await Promise.all(times(WORKERS, work));

  const replay = `Replay with XSPEC_SEED=${seed}`;
  const logged = new Map();
  for (const { balance, log } of await direct.batchGet(ids.map((id) => ({ id })))) {
    assert.equal(
      balance,
      log.reduce((sum, { amount }) => sum + amount, 300),
      replay,
    );
    for (const { id } of log) logged.set(id, (logged.get(id) ?? 0) + 1);
  }
  const cases = tally();
  for (const { id, how, route, outcome, ...call } of calls) {
    const applied = route === 'transaction' || route === 'recipe' ? (logged.get(id) ?? 0) / 2 : call.applied;
    const isOpen =
      outcome === 'outcome-unknown' ||
      (route in UNGUARDED && ['network', 'batch-incomplete'].includes(outcome));
    const [least, most] = [outcome === 'resolved' ? 1 : 0, route in UNGUARDED ? Number.POSITIVE_INFINITY : 1];
    const fits =
      Number.isInteger(applied) &&
      applied >= least &&
      applied <= (outcome === 'resolved' || isOpen ? most : 0);
    assert.ok(fits, `${route} with ${how} was ${outcome}, and applied ${applied} times. ${replay}`);
    cases.add(outcome, how, route);
  }
  const outcomes = ['resolved', 'outcome-unknown', 'throttled', 'network', ...REFUSALS];
  cases.report(`calls in ${TRANSFERS} transfers`, outcomes);
  cases.atLeast(0.001, [...outcomes, ...[CLIENTS, LEGS, AT_MOST_ONCE, UNGUARDED].flatMap(Object.keys)]);
}

test('every call tells the truth about what it did', () => withClock(checkTransfers));

test.run();
