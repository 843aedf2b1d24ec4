// Random calls on random tables, with a second writer between a call's requests, judged by a model of the manual.

import assert from 'node:assert/strict';
import { inspect, isDeepStrictEqual } from 'node:util';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import { marshall, unmarshall } from '@aws-sdk/util-dynamodb';
import { epochSeconds, isoDate, isoDay, table, timestamps, validated, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { diceFor } from '../../support/dice.js';
import { createTable, newClient } from '../../support/dynamo.js';
import { seed, tally } from '../../support/expect.js';
import { sendRaw } from '../../support/wire.js';
import * as application from './application.js';
import { readsOf, writesOf } from './calls.js';
import { assertOnlyAskedChanged, changedBetween } from './invariant.js';
import { modelOf, without } from './model.js';

const SCALE = Number(process.env.XSPEC_SCALE ?? 1);
const TABLES = 160 * SCALE;
const CALLS_PER_TABLE = 25;
/** Under `explain: false`, these may be told as `condition-failed`. */
const REFUSALS = ['item-missing', 'item-exists', 'version-conflict'];
const { SLOTS, drawSetup, drawStored, storedKey } = application;

const TableName = await createTable(['pk', 'sk']);
const raw = (operation, input) => sendRaw(`DynamoDB_20120810.${operation}`, { TableName, ...input });
const wrapNumbers = (text) => (text.length > 15 ? NumberValue.from(text) : Number(text));
const store = (key, item) =>
  item ? raw('PutItem', { Item: marshall(item) }) : raw('DeleteItem', { Key: marshall(key) });

/** Every stored item, by its sort key. */
async function loadAll() {
  const { Items } = await raw('Scan', {});
  return new Map(Items.map((item) => [item.sk.S, unmarshall(item, { wrapNumbers })]));
}

const client = newClient();
let beforeRequest: ((command: string) => Promise<void>) | undefined;
const intercept =
  (next, { commandName }) =>
  async (args) => {
    await beforeRequest?.(commandName);
    return next(args);
  };
client.middlewareStack.add(intercept, { step: 'initialize' });

function open(setup) {
  const converted = table(client, TableName, { numbers: setup.numbers, explain: setup.explain }).convert({
    ...(setup.dateKey && { [application.timeField(setup)]: isoDate }),
    ...(setup.days && { due: isoDay }),
    ...(setup.json && { prefs: application.json }),
    ...(setup.nonce && { secret: application.nonce }),
    ...(setup.timestamps === 'seconds' && { createdAt: epochSeconds }),
  });
  const extensions = [
    setup.versioned && versioned('v'),
    setup.timestamps && timestamps('createdAt', 'updatedAt'),
    setup.validated && validated(application.schema),
    setup.upgrades === 'afterRead' && application.upgradingHook,
  ];
  const { keys, others } = application.derivationsOf(setup);
  const deriving = (from, derivations) =>
    derivations.reduce(
      (each, [name, inputs, compute, template, optional]) =>
        setup.composes && template
          ? each.compose({ [name]: template })
          : each.derive(name, inputs, compute, { optional }),
      from,
    );
  let items = deriving(converted, keys)
    .key('pk', 'sk')
    .use(...extensions.filter(Boolean));
  if (setup.only) items = items.only('type', 'order');
  items = deriving(items, others);
  if (setup.expiring) items = items.expiring('ttl', { now: () => new Date(application.NOW * 1000) });
  if (setup.defaults) items = items.defaults(application.defaultsOf(setup));
  if (setup.hides) items = items.hideDerived();
  const codec = application.codecOf(setup);
  return codec ? items.codec(codec) : items;
}

/**
 * What another writer makes of an item. It changes `n` or deletes, since a write without a version does not notice
 * an attribute that is merely added.
 */
function interference({ setup, dice, slot }, stored) {
  if (dice.chance(15) || (stored && stored.n === undefined)) return undefined;
  const other = drawStored(setup, dice, slot);
  const n = ((stored?.n ?? 0) + 1) % 7;
  if (!stored || dice.chance(40)) return { ...other, n };
  const name = dice.pick('status', 'region', 'prefs', 'profile', 'lines');
  return {
    ...without(stored, name),
    ...(name in other && { [name]: other[name] }),
    n,
    ...(setup.versioned && { v: other.v }),
  };
}

const meaningOf = (model, { meaning, attributes }) => meaning ?? model.meaning(attributes);
const fatesOf = (model, expected, stored) =>
  model.fates(stored, meaningOf(model, expected), expected.removes);

/** No write but a put may leave a derived attribute that it cannot compute out of date. A put has its own check. */
function expectationOf(model, call, state) {
  const stored = model.counted(state);
  const expected = call.expect(stored, stored !== state);
  const mayConflict = model.embedded(stored).length > 0;
  if (expected.error === 'invalid-item' && mayConflict) return { ...expected, orElse: 'invalid-key' };
  if (expected.put || !(expected.meaning ?? expected.attributes)) return expected;
  return Object.values(fatesOf(model, expected, stored)).includes('refused')
    ? { error: 'invalid-key', or: expected.or }
    : expected;
}

function checkWritten({ model }, expected, before, after) {
  if (expected.gone) return assert.equal(after, undefined);
  if (expected.attributes)
    assert.deepEqual(without(after, ...model.managed), without(expected.attributes, ...model.managed));
  else assert.deepEqual(model.meaning(after), expected.meaning);
  model.checkManaged(before, after, expected);
  // An item from before derive() is made whole by a put or a modify. No other write may make it worse.
  const wrongIn = (item) =>
    model.managed.filter((name) => !isDeepStrictEqual(item[name], model.withDerived(item)[name]));
  const excused = before && !expected.put && !expected.mends ? wrongIn(before) : [];
  assert.deepEqual(
    wrongIn(after).filter((name) => !excused.includes(name)),
    [],
  );
  if (expected.emits) assert.ok(expected.emits in after);

  const origin = expected.put ? expected.source : before;
  for (const [name, fate] of Object.entries(fatesOf(model, expected, origin)))
    assert.deepEqual(after[name], fate === 'kept' ? origin[name] : undefined, `${name} was to be ${fate}`);
  if (!before || expected.put) return;
  const shown = (item) => ({ ...item, ...model.meaning(item), phoneNumber: undefined, format: undefined });
  assertOnlyAskedChanged(shown(before), shown(after), {
    asked: [
      ...changedBetween(model.meaning(before), meaningOf(model, expected)),
      ...(expected.removes ?? []),
    ],
    managed: model.managed,
    inputsOf: model.inputsOf,
    repairable: wrongIn(before),
  });
}

/** Resolves to the labels of what happened. */
async function checkWrite(context, call, log) {
  const { setup, model, dice, slot, all } = context;
  const key = storedKey(setup, slot);
  const states = [all[slot]];
  let writes = 0;
  beforeRequest = async (command) => {
    if (command !== 'GetItemCommand') writes++;
    if (states.length > 2 || !dice.chance(25)) return;
    const other = interference(context, states.at(-1));
    const next = other && model.withDerived(other);
    await store(key, next);
    states.push(next);
  };
  const outcome = await (async () => call.run())().then(
    (result) => ({ result }),
    (error) => ({ error }),
  );
  beforeRequest = undefined;
  const now = await loadAll();
  const [before, after] = [states.at(-1), now.get(key.sk)];
  all[slot] = after;
  assert.deepEqual(
    now,
    new Map(all.filter(Boolean).map((item) => [item.sk, item])),
    'another item has changed',
  );
  Object.assign(log, { about: call.about, states, after, outcome });
  const labels = [
    states.length > 1 && 'overtaken',
    model.embedded(before).length > 0 && 'an input is missing',
  ].filter(Boolean);

  // A call that writes nothing may go by any state that it met. One that writes must go by the last.
  const expectOf = (state) => expectationOf(model, call, state);
  const fitsAnyState = (fits) => states.some((state) => fits(expectOf(state), model.counted(state)));
  if (outcome.error) {
    const { code } = outcome.error;
    assert.deepEqual(after, before, 'a refused call wrote');
    const isAlike = (expected) =>
      code === expected || (!setup.explain && code === 'condition-failed' && REFUSALS.includes(expected));
    // Only the returned item can show a transaction that its read was stale.
    const lostTheRace =
      !setup.explain && isAlike('version-conflict') && outcome.error.reasons && states.length > 1;
    assert.ok(
      lostTheRace || (code && fitsAnyState(({ error, or, orElse }) => [error, or, orElse].some(isAlike))),
      outcome.error.stack,
    );
    assert.equal(model.counted(outcome.error.item), outcome.error.item, 'an error showed an expired item');
    if (code === 'invalid-item') {
      const readsItem = ['patch', 'modify'].includes(log.name);
      const isBad = (state) => Boolean(readsItem && state && !model.passes(state));
      assert.ok(
        fitsAnyState((_, state) => isBad(state) === (outcome.error.stored === true)),
        'stored is wrong',
      );
    }
    assert.ok(setup.explain || !(outcome.error.item || outcome.error.failed?.length));
    return [...labels, code];
  }
  const resolvesTo = (old, now) =>
    ({ nothing: undefined, before: model.read(old), after: model.read(now) })[call.resolvesTo];
  const leavesAlone = ({ unchanged, mayNotWrite }, state) =>
    (unchanged || mayNotWrite) && isDeepStrictEqual(outcome.result, resolvesTo(state, state));
  if (isDeepStrictEqual(after, before) && fitsAnyState(leavesAlone)) {
    if (states.length === 1 && log.name === 'modify') assert.equal(writes, 0, 'no change, but a write');
    return [...labels, 'unchanged'];
  }
  const expected = expectOf(before);
  assert.ok(!expected.error && !expected.unchanged, `expected ${inspect(expected)}`);
  checkWritten(context, expected, model.counted(before), after);
  assert.deepEqual(outcome.result, resolvesTo(model.counted(before), after));
  return [...labels, 'written', ...(model.counted(before) === before ? [] : ['over an expired item'])];
}

async function drawCall(context, log) {
  const { dice, all, slot } = context;
  if (dice.chance(20)) {
    const reads = readsOf(context);
    log.name = dice.pick(...Object.keys(reads));
    await reads[log.name]();
    return ['read'];
  }
  const writes = writesOf({ ...context, stored: all[slot] });
  log.name = dice.pick(
    ...Object.keys(writes),
    'patch',
    'patch',
    'patch',
    'modify',
    'modify',
    'modify',
    'update',
  );
  const call = await writes[log.name]();
  return call ? checkWrite(context, call, log) : drawCall(context, log);
}

test('every call on every table does what the model says', async () => {
  const cases = tally();
  for (let run = 0; run < TABLES; run++) {
    const dice = diceFor(seed + run * 7919);
    const setup = drawSetup(dice);
    const [model, items, all] = [modelOf(setup), open(setup), SLOTS.map(() => undefined)];
    for (let step = 0; step < CALLS_PER_TABLE; step++) {
      const slot = dice.below(SLOTS.length);
      if (dice.chance(all[slot] ? 30 : 60)) {
        all[slot] = drawStored(setup, dice, slot);
        if (dice.chance(85)) all[slot] = model.withDerived(all[slot]);
        if (dice.chance(25))
          all[slot] = without(all[slot], dice.pick('region', 'region', 'status', 'profile'));
        await store(undefined, all[slot]);
      }
      const log = { run, step, setup, slot };
      try {
        const labels = await drawCall({ setup, model, items, dice, slot, all }, log);
        cases.add(log.name, ...labels);
      } catch (error) {
        assert.fail(
          `Replay with XSPEC_SEED=${seed} XSPEC_SCALE=${SCALE}\n${inspect(log, { depth: 6, breakLength: 1000, compact: 9 })}\n${error.stack}`,
        );
      }
    }
    for (const slot of SLOTS.keys()) await store(storedKey(setup, slot), undefined);
  }
  const outcomes = [
    'written',
    'unchanged',
    'read',
    'overtaken',
    'an input is missing',
    'invalid-key',
    'over an expired item',
    'condition-failed',
    'item-missing',
    'invalid-item',
    'invalid-update',
    'version-conflict',
  ];
  cases.report('calls', outcomes);
  cases.atLeast(0.002, outcomes);
});

test.run();
