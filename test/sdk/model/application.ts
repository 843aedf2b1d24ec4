// An application drawn at random: its mappings, and the items that it and other writers store. No library here.
import { NumberValue } from '@aws-sdk/lib-dynamodb';

export const drawSetup = ({ chance, pick }) => ({
  dateKey: chance(50),
  json: chance(50),
  nonce: chance(40),
  strips: chance(40),
  upgrades: pick(undefined, undefined, 'codec', 'afterRead'),
  numbers: pick('exact', 'rounded'),
  only: chance(40),
  versioned: chance(40),
  timestamps: pick(undefined, 'text', 'seconds'),
  validated: chance(30),
  derives: pick(undefined, 'indexes', 'keys', 'keys'),
  expiring: chance(40),
  explain: chance(80),
  composes: chance(50),
  hides: chance(30),
  defaults: chance(35),
  days: chance(40),
});

/** One is an input of derived attributes, and one has another name in the old format. */
export const defaultsOf = (setup) =>
  setup.defaults ? { region: 'eu', phone: '0', tags: new Set(['new']) } : {};

export const json = { encode: (value) => JSON.stringify(value), decode: (text) => JSON.parse(text) };
export const nonce = { encode: (text) => `${Math.random()}|${text}`, decode: (text) => text.split('|')[1] };

/** Format 1 has dollars and `phoneNumber`, and format 2 has cents and `phone`. */
export function upgraded({ format, phoneNumber, ...item }) {
  if (item.price !== undefined && format !== 2) item.price *= 100;
  if (phoneNumber !== undefined) item.phone ??= phoneNumber;
  return item;
}

/** What the stripping codec does not know: `internal`, `prefs.beta`, and the `tag` of a line. */
export function stripped({ internal, ...item }) {
  if (item.prefs) item.prefs = (({ beta, ...prefs }) => prefs)(item.prefs);
  if (item.lines) item.lines = item.lines.map(({ tag, ...line }) => line);
  return item;
}

export function codecOf({ strips, upgrades }) {
  const strip = strips ? stripped : (item) => item;
  if (upgrades !== 'codec') return strips ? { decode: strip, encode: strip } : undefined;
  return { decode: (item) => strip(upgraded(item)), encode: (object) => ({ ...strip(object), format: 2 }) };
}

export const upgradingHook = {
  afterRead: (item, { partial }) => (partial ? item : { ...upgraded(item), format: 2 }),
};

export const isValid = (item) => !(item.n > 6);
export const schema = {
  '~standard': {
    validate: (item) => (isValid(item) ? {} : { issues: [{ message: 'too many', path: ['n'] }] }),
  },
};

/** The sort keys of a partition, as they are stored. The first is not as `isoDate` spells it. */
export const SLOTS = ['2026-01-01T10:00:00Z', '2026-01-02T00:00:00.000Z', '2026-01-03T00:00:00.000Z'];

export const storedKey = ({ derives }, slot) =>
  derives === 'keys' ? { pk: 'U#u', sk: `AT#${SLOTS[slot]}` } : { pk: 'u', sk: SLOTS[slot] };

/** The attribute that holds a slot's time. */
export const timeField = ({ derives }) => (derives === 'keys' ? 'at' : 'sk');

/** The attributes that name an item: its key, or the inputs of that. */
export const keyInputs = ({ derives }, slot) =>
  derives === 'keys' ? { user: 'u', at: SLOTS[slot] } : { pk: 'u', sk: SLOTS[slot] };

/** The same, as fields of an object. */
export const keyFields = (setup, slot) => ({
  ...keyInputs(setup, slot),
  ...(setup.dateKey && { [timeField(setup)]: new Date(SLOTS[slot]) }),
});

/** Each is a name, its inputs, its function, and perhaps the same as a template, or its optional inputs. */
export function derivationsOf(setup) {
  const time = timeField(setup);
  const keys = [
    ['pk', ['user'], ({ user }) => `U#${user}`, 'U#{user}'],
    ['sk', ['at'], ({ at }) => `AT#${at}`, 'AT#{at}'],
  ];
  const others = [
    [
      'open',
      ['status', 'region'],
      ({ status, region }) => (status === 'open' ? `OPEN#${region}` : undefined),
    ],
    [
      'nowhere',
      ['status', 'region'],
      ({ status, region }) => (region ? undefined : status),
      undefined,
      ['region'],
    ],
    ['rank', ['n'], ({ n }) => n * 10],
    ['timeline', [time, 'status'], (inputs) => `${inputs.status} ${inputs[time]}`, `{status} {${time}}`],
    ['place', ['profile', 'type'], ({ profile, type }) => profile.geo && `${type} ${profile.geo.lat}`],
    ['agenda', ['due'], ({ due }) => `D#${due}`, 'D#{due}'],
    ['shard', [], () => 'ALL', 'ALL'],
    ['born', ['createdAt'], ({ createdAt }) => `B#${createdAt}`, 'B#{createdAt}'],
    ['touched', ['updatedAt'], ({ updatedAt }) => `T#${updatedAt}`],
  ];
  return { keys: setup.derives === 'keys' ? keys : [], others: setup.derives ? others : [] };
}

/** The time of every table that expires items, in seconds. */
export const NOW = 1000;

const DAYS = ['2026-01-15', '2026-02-01'];

const longNumber = ({ below }) => NumberValue.from(`${below(9)}.3000000000000000003`);

/** The application's object, without its key. */
export function drawObject(setup, dice) {
  const { below, maybe, pick } = dice;
  return {
    type: 'order',
    status: pick('open', 'paid'),
    n: below(8),
    price: 100 * below(9),
    lines: Array.from({ length: below(4) }, () => ({ sku: pick('A', 'B'), count: 1 })),
    ...maybe(70, { region: pick('eu', 'us') }),
    ...maybe(70, { prefs: { theme: pick('dark', 'light'), ...maybe(50, { lang: 'no' }) } }),
    ...maybe(50, { profile: maybe(70, { city: 'Oslo' }) }),
    ...maybe(50, { secret: pick('x', 'y') }),
    ...maybe(40, { phone: '1' }),
    ...maybe(30, { tags: new Set(['a']) }),
    ...maybe(setup.expiring ? 50 : 0, { ttl: pick(NOW - 1, NOW, NOW + 1, NOW + 1) }),
    ...maybe(setup.days ? 60 : 0, { due: new Date(pick(...DAYS)) }),
    ...(setup.upgrades === 'afterRead' && { format: 2 }),
  };
}

let serial = 100;

/** An item as an older release or another service stores it. Each has a higher version than any before. */
export function drawStored(setup, dice, slot) {
  const { chance, maybe, pick } = dice;
  const item = {
    ...drawObject(setup, dice),
    ...storedKey(setup, slot),
    ...keyInputs(setup, slot),
    ...maybe(50, { internal: serial }),
  };
  serial += 100;
  item.lines = item.lines.map((line, i) => ({
    ...line,
    ...maybe(60, { tag: serial + i }),
    ...maybe(20, { weight: longNumber(dice) }),
  }));
  Object.assign(item, maybe(40, { ratio: longNumber(dice) }), maybe(10, { type: 'user' }));
  if (chance(5)) delete item.type;
  if (item.prefs) Object.assign(item.prefs, maybe(50, { beta: true }));
  if (item.prefs && setup.json) item.prefs = JSON.stringify(item.prefs, null, pick(0, 1));
  if (item.secret && setup.nonce) item.secret = `old|${item.secret}`;
  if (item.due) item.due = item.due.toISOString().slice(0, 10);
  if (setup.versioned) item.v = serial;
  if (setup.timestamps && chance(70))
    item.createdAt = setup.timestamps === 'text' ? '2020-01-01' : 1_577_836_800;
  if (!setup.upgrades) return item;
  if (chance(40)) return { ...item, format: 2 };
  const { format, phone, price, ...rest } = item;
  return { ...rest, price: price / 100, ...maybe(70, { format: 1 }), ...(phone && { phoneNumber: phone }) };
}

/** Functions for `modify`. Those with `copies` make objects that cannot be told from new ones. */
export const CHANGES = {
  nothing: { change: () => {} },
  'a copy': { change: (item) => ({ ...item }) },
  'a dollar more': { change: (item) => Object.assign(item, { price: (item.price ?? 0) + 100 }) },
  'a count': { change: (item) => Object.assign(item, { n: (item.n ?? 0) + 1 }) },
  'a status': { change: (item) => ({ ...item, status: item.status === 'open' ? 'paid' : 'open' }) },
  'no region': { change: ({ region, ...item }) => item },
  'a theme': { change: (item) => ({ ...item, prefs: { ...item.prefs, theme: 'blue' } }) },
  'no tags': { change: ({ tags }) => tags?.clear() },
  'a secret': { change: (item) => ({ ...item, secret: 'x' }) },
  'no phone': { change: ({ phone, ...item }) => item, dropsPhone: true },
  'a shift, and a count in place': {
    change({ lines = [] }) {
      lines.shift();
      for (const line of lines) line.count++;
    },
  },
  'a new first line': { change: ({ lines }) => void lines?.unshift({ sku: 'A', count: 1 }) },
  'only the As': {
    change: (item) => ({ ...item, lines: (item.lines ?? []).filter(({ sku }) => sku === 'A') }),
  },
  'other lines': {
    change: (item) => ({ ...item, lines: [{ sku: 'C', count: (item.lines?.[0]?.count ?? 0) + 1 }] }),
    copies: true,
  },
  'copied lines': {
    change: (item) => ({
      ...item,
      lines: (item.lines ?? []).map((line) => ({ ...line, count: line.count + 20 })),
    }),
    copies: true,
  },
};

export function drawPatch(setup, { below, maybe, pick }) {
  return {
    ...maybe(setup.days ? 25 : 0, { due: pick(new Date(DAYS[0]), null) }),
    ...maybe(30, { status: pick('open', 'paid') }),
    ...maybe(25, { region: pick('eu', 'us', null) }),
    ...maybe(20, { n: below(8) }),
    ...maybe(30, { price: 100 * below(9) }),
    ...maybe(35, { prefs: pick({ theme: 'blue' }, { lang: null }, { lang: 'sv' }, {}, null) }),
    ...maybe(25, { profile: pick({ zip: 1 }, { geo: { lat: 1 } }, { city: null }, null) }),
    ...maybe(15, { secret: pick('x', null) }),
    ...maybe(15, { phone: pick('2', null) }),
    ...maybe(10, { ttl: pick(NOW, NOW + 1, null) }),
    ...maybe(10, { lines: [{ sku: 'D', count: 1 }] }),
    ...maybe(10, { tags: pick(new Set(), new Set(['b'])) }),
    ...maybe(4, {
      wide: Object.fromEntries(Array.from({ length: pick(70, 220) }, (_, i) => [`e${i}`, { n: below(2) }])),
    }),
  };
}
