// Concurrent transfers, while a tenth of the replies are lost and a tenth of the requests are throttled.
// Each write leaves its id in the account's log, which shows how often it was applied.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { L, N, track } from '../../../src/index.js';
import { transactWrite, versioned } from '../../../src/sdk/index.js';
import { seed, times } from '../../support/expect.js';
import { eagerRetries, faults } from '../../support/proxy.js';
import { testThroughProxy } from '../../support/tables.js';

const TRANSFERS = 400 * Number(process.env.XSPEC_SCALE ?? 1);
const WORKERS = 8;
const ACCOUNTS = 6;
/** Transfers move on to new accounts now and then, so that no log outgrows its item. */
const TRANSFERS_PER_BANK = 200;
const REFUSALS = ['version-conflict', 'condition-failed', 'transaction-canceled'];

testThroughProxy('every call tells the truth about what it did', async ({ proxy, open, direct }) => {
  const dice = fc.sample(fc.noBias(fc.nat(99)), { seed, numRuns: 50 * TRANSFERS });
  const roll = () => dice.pop();
  const lost = [faults.applyAndReset, faults.applyAndFail];
  proxy.otherwise = (call) => {
    proxy.calls.length = 0;
    const rolled = roll();
    if (rolled < 10) return lost[rolled % 2](call);
    return rolled < 20 ? faults.throttle() : faults.pass(call);
  };
  const ids = times((TRANSFERS / TRANSFERS_PER_BANK) * ACCOUNTS, String);
  await direct.batchWrite({ put: ids.map((id) => ({ id, balance: 300, log: [], v: 1 })) });
  const tables = [false, true].map((cacheMiddleware) =>
    open({ cacheMiddleware, retryStrategy: eagerRetries(12) }).use(versioned('v')),
  );
  const calls = [];

  const entry = (id, amount) => [N('balance').add(amount), L('log').append({ id, amount })];
  const covers = (amount) => ({ condition: N('balance').ge(-amount) });
  async function record(route, legs, write) {
    const call = { id: calls.length, route, legs };
    calls.push(call);
    call.outcome = await write(call.id).then(
      () => 'resolved',
      (error) => error.code ?? Promise.reject(error),
    );
    return call.outcome;
  }

  async function bySave(accounts, id, amount) {
    const changes = track(await accounts.get({ id }, { consistentRead: true }));
    const outcome = await record('save', 1, (call) =>
      accounts.save(changes.update(entry(call, amount)), covers(amount)),
    );
    return outcome === 'version-conflict' ? bySave(accounts, id, amount) : outcome;
  }

  async function byTransaction(accounts, from, to, amount) {
    const payer = track(await accounts.get({ id: from }, { consistentRead: true }));
    await record('transaction', 2, (call) =>
      transactWrite([
        accounts.tx.save(payer.update(entry(call, -amount)), covers(-amount)),
        accounts.tx.update({ id: to }, entry(call, amount)),
      ]),
    );
  }

  let started = 0;
  const work = async (worker) => {
    const accounts = tables[worker % 2];
    while (started < TRANSFERS) {
      const bank = Math.floor(started++ / TRANSFERS_PER_BANK) * ACCOUNTS;
      const [first, amount] = [roll(), roll() + 1];
      const [from, to] = [first, first + 1 + (roll() % (ACCOUNTS - 1))].map(
        (i) => `${bank + (i % ACCOUNTS)}`,
      );
      if (roll() < 50) await byTransaction(accounts, from, to, amount);
      else if ((await bySave(accounts, from, -amount)) === 'resolved') await bySave(accounts, to, amount);
    }
  };
  await Promise.all(times(WORKERS, work));

  const replay = `Replay with XSPEC_SEED=${seed}`;
  const applied = new Map();
  for await (const { balance, log } of direct.scan()) {
    assert.equal(
      balance,
      log.reduce((sum, { amount }) => sum + amount, 300),
      replay,
    );
    for (const { id } of log) applied.set(id, (applied.get(id) ?? 0) + 1);
  }
  const counts = {};
  for (const { id, route, legs, outcome } of calls) {
    const allowed =
      { resolved: [legs], 'outcome-unknown': [0, legs] }[outcome] ?? (REFUSALS.includes(outcome) ? [0] : []);
    assert.ok(
      allowed.includes(applied.get(id) ?? 0),
      `${route} ${outcome}, with ${applied.get(id)} entries. ${replay}`,
    );
    counts[outcome] = (counts[outcome] ?? 0) + 1;
  }
  console.log(
    `\n  ${TRANSFERS} transfers: ${Object.entries(counts)
      .map(([name, count]) => `${count} ${name}`)
      .join(', ')}`,
  );
  for (const outcome of ['resolved', 'outcome-unknown', ...REFUSALS])
    assert.ok(counts[outcome], `no ${outcome}. ${replay}`);
});

test.run();
