// The writes of one kind among several, drawn at random.
//
// A write has the `fields` that name its item, `run` and perhaps `tx`. `expect(stored)` gives `{ error }`, `{ gone }`,
// or the application's `fields` of the item that it leaves.
import { N, S, track } from 'dynamodb-xspec';
import { defaultsOf, drawFields, IDS, MANAGED, pickFields, storedKeyOf, USERS } from './kinds.js';
import { without } from './model.js';

const asShown = (fields) => ({ ...fields, ...(fields.at && { at: new Date(fields.at) }) });
const asStored = (object) => ({ ...object, ...(object.at && { at: object.at.toISOString() }) });

/** `lent` is a result of any kind that the application still holds. `storedAt(fields)` gives an item as it is now. */
export function writesOf({ kind, items, dice, lent, storedAt }) {
  const { chance, pick } = dice;
  const fields = drawFields(kind, dice);
  const inputs = pickFields(fields, kind.inputs);
  const isByInputs = chance(75);
  const key = isByInputs ? pick(inputs, asShown(inputs)) : storedKeyOf(kind, fields);
  const status = pick('open', 'paid', 'late');

  function putting(given) {
    const own = { ...defaultsOf(kind), ...without(asStored(given), ...MANAGED) };
    const v = kind.versioned ? storedAt(own)?.v : undefined;
    const object = { ...given, v, createdAt: undefined, updatedAt: undefined };
    return {
      fields: own,
      run: () => items.put(object),
      tx: () => items.tx.put(object),
      expect: (stored) =>
        kind.versioned && stored?.v !== v ? { error: 'version-conflict' } : { fields: own },
    };
  }

  /** An update by `key`, which makes `change(item)` of the item. */
  function updating(calls, change, { mustExist = false, needsInputs = false } = {}) {
    function expect(stored) {
      if (!stored && (mustExist || !isByInputs)) return { error: 'item-missing' };
      const before = {
        ...(isByInputs && inputs),
        ...(stored ? without(stored, ...MANAGED) : kind.only && { type: kind.name }),
      };
      const after = change(before);
      if (needsInputs && !before.user && after.status !== before.status) return { error: 'invalid-key' };
      return { fields: after };
    }
    return { fields, ...calls, expect, updates: true };
  }
  const byActions = (actions) => ({
    run: () => items.update(key, actions),
    tx: () => items.tx.update(key, actions),
  });
  const withStatus = (item) => ({ ...item, status });
  const isWhole = lent && ['user', 'id', 'at', 'status'].every((name) => lent[name]);

  return {
    put: () => putting(asShown(fields)),
    'put of a part': () => kind.defaults && putting(without(fields, 'status', 'at', 'n')),
    'put with a date of another result': () => lent?.at && putting({ ...asShown(fields), at: lent.at }),
    'put of another result': () =>
      isWhole && putting(lent.type === kind.name ? lent : { ...lent, type: kind.name }),
    count: () => updating(byActions(N('n').add(1)), (item) => ({ ...item, n: (item.n ?? 0) + 1 })),
    update: () => updating(byActions(S('status').set(status)), withStatus, { needsInputs: true }),
    createParents: () =>
      updating({ run: () => items.update(key, N('m.n').set(1), { createParents: true }) }, (item) => ({
        ...item,
        m: { n: 1 },
      })),
    patch: () =>
      updating(
        { run: () => items.patch(key, { status }), tx: () => items.tx.patch(key, { status }) },
        withStatus,
        {
          mustExist: true,
          needsInputs: true,
        },
      ),
    upsert: () =>
      updating(
        {
          run: () => items.patch(key, { status }, { upsert: true }),
          tx: () => items.tx.patch(key, { status }, { upsert: true }),
        },
        (item) => ({ ...without(defaultsOf(kind), ...kind.inputs), ...item, status }),
        { needsInputs: true },
      ),
    modify: () => ({
      ...updating({ run: () => items.modify(key, withStatus) }, withStatus, {
        mustExist: true,
        needsInputs: true,
      }),
      mayNotWrite: true,
    }),
    'an action on an input of the key'() {
      const user = pick(...USERS);
      const replaces = chance(50);
      const write = updating(
        byActions(replaces ? S('user').set(user) : S('user').setIfNotExists(user)),
        (item) => ({
          ...item,
          user,
          ...(!replaces && isByInputs && { user: fields.user }),
        }),
      );
      const expect = (stored) => {
        if (user === fields.user) return write.expect(stored);
        // A fallback that names another user is harmless only where the item has its own.
        if (!replaces && stored?.user)
          return { fields: { ...write.expect(stored).fields, user: stored.user } };
        return { error: 'invalid-key', or: !stored && !isByInputs && 'item-missing' };
      };
      return { ...write, expect };
    },
    'save of a copy with another id'() {
      const other = IDS.find((id) => id !== lent?.id);
      if (!isWhole || kind.input !== 'id' || lent.type !== kind.name || kind.versioned) return undefined;
      const copy = { ...lent, id: other };
      const named = asStored(copy);
      const expect = (stored) => ({
        fields: {
          ...pickFields(named, kind.inputs),
          ...(stored ? without(stored, ...MANAGED) : kind.only && { type: kind.name }),
          note: 'x',
        },
        or: 'invalid-key',
      });
      const changes = () => track(without(copy, 'at', 'createdAt')).update(S('note').set('x'));
      return { fields: named, run: () => items.save(changes()), expect, updates: true };
    },
    delete: () => ({
      fields,
      run: () => items.delete(key),
      tx: () => items.tx.delete(key),
      expect: () => ({ gone: true }),
    }),
    'delete by the key of another result': () =>
      isWhole && {
        fields: asStored(lent),
        run: () => items.delete(items.keyOf(lent)),
        expect: () => ({ gone: true }),
      },
  };
}
