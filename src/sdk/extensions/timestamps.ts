import { getOwn, setOwn } from '../../model/javascript.js';
import { attributesOf } from '../../model/values/item.js';
import { attribute } from '../../operands/factories.js';
import type { Value } from '../../operands/types/values.js';
import { checkOptions } from '../support/options.js';
import { type ActionSlot, readClock } from '../support/tokens/clocks.js';
import type { Extension, Write } from './extension.js';
import { contextOf, withTraits } from './traits.js';

const isoNow = (): string => new Date().toISOString();

/**
 * A hook may rebuild a write from its public fields, which loses the action's position. The item's key then identifies
 * the action, since a transaction has one action for each item.
 */
const slotByKey = ({ token, table, keyNames, item }: Write): ActionSlot | undefined =>
  token === undefined
    ? undefined
    : { token, position: [table, ...keyNames.map((name) => item[name])].join(' ') };

/** The time of a write, as each of the attributes stores it. */
function stampsFor(write: Write, names: readonly string[], now: () => unknown): Value[] {
  const context = contextOf(write);
  return readClock(context?.slot ?? slotByKey(write), `timestamps ${names}`, now, (time) =>
    names.map((name) => (context?.storedStamp?.(name, time) ?? time) as Value),
  );
}

/**
 * Writes `created` once, and `updated` on every write: as ISO 8601 strings, unless `now` gives something else
 * or the attribute is converted.
 * A put keeps the `created` that its item has. An update that writes either attribute itself keeps its own value.
 * @example table<User>(client, 'users').key('id').use(timestamps('createdAt', 'updatedAt'))
 */
export function timestamps<Created extends string, Updated extends string>(
  created: Created,
  updated: Updated,
  options: {
    /** Gives the time to store. The default is the machine's clock, as ISO 8601 text. */
    readonly now?: (() => Value | Date) | undefined;
  } = {},
  ...extra: []
): Extension<Created | Updated> {
  checkOptions('timestamps', options, ['now'], extra);
  const { now = isoNow } = options;
  const [createdAt, updatedAt] = [attribute([created]), attribute([updated])];
  const traits = {
    name: `timestamps('${created}', '${updated}')`,
    shallow: true,
    manages: [created, updated],
    rewrites: updated,
  };
  return withTraits(traits, {
    beforeWrite(write) {
      const { operation, item, keyNames, actions } = write;
      if (operation !== 'put' && operation !== 'update') return undefined;
      const [first, latest] = stampsFor(write, [created, updated], now) as [Value, Value];
      if (operation === 'put') {
        const stamped = attributesOf(item);
        setOwn(stamped, created, getOwn(item, created) ?? first);
        // A new value in a key attribute would make it another item.
        setOwn(stamped, updated, keyNames.includes(updated) ? (getOwn(item, updated) ?? latest) : latest);
        return { ...write, item: stamped };
      }
      const free = (name: string): boolean => !keyNames.includes(name) && !write.touches([name]);
      const stamps = [
        ...(free(created) ? [createdAt.setIfNotExists(first)] : []),
        ...(free(updated) ? [updatedAt.set(latest)] : []),
      ];
      return { ...write, actions: [...actions, ...stamps] };
    },
  });
}
