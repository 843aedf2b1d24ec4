import { getOwn, setOwn } from '../../model/javascript.js';
import { attributesOf } from '../../model/values/item.js';
import { attribute } from '../../operands/factories.js';
import type { Value } from '../../operands/types/values.js';
import { checkOptions } from '../options/check.js';
import type { Extension, Write } from './extension.js';
import { withTraits } from './traits.js';

/** DynamoDB remembers a token for ten minutes from the end of its first request. */
const TOKEN_LIFE_MS = 11 * 60_000;
const MAX_TOKENS = 10_000;

/** Shared by all tables, since a retry may well make its table anew. Oldest first. */
const stampsByToken = new Map<string, { readonly stamp: Value; readonly expires: number }>();

/** DynamoDB takes a retry with the same token only if it is the same request, so it gets the same time. */
function stampFor({ token, table }: Write, name: string, now: () => Value): Value {
  if (token === undefined) return now();
  for (const [id, { expires }] of stampsByToken) {
    if (expires > Date.now() && stampsByToken.size <= MAX_TOKENS) break;
    stampsByToken.delete(id);
  }
  const id = JSON.stringify([token, table, name]);
  const entry = stampsByToken.get(id) ?? { stamp: now(), expires: Date.now() + TOKEN_LIFE_MS };
  stampsByToken.set(id, entry);
  return entry.stamp;
}

/**
 * Writes `created` once, and `updated` on every write: as ISO 8601 strings, unless `now` gives something else.
 * A put keeps the `created` that its item has. An update that writes either attribute itself keeps its own value.
 * @example table<User>(client, 'users').key('id').use(timestamps('createdAt', 'updatedAt'))
 */
export function timestamps<Created extends string, Updated extends string>(
  created: Created,
  updated: Updated,
  options: { readonly now?: (() => Value) | undefined } = {},
  ...extra: []
): Extension<Created | Updated> {
  checkOptions('timestamps', options, ['now'], extra);
  const { now = () => new Date().toISOString() } = options;
  const [createdAt, updatedAt] = [attribute([created]), attribute([updated])];
  const traits = {
    name: `timestamps('${created}', '${updated}')`,
    shallow: true,
    manages: [created, updated],
  };
  return withTraits(traits, {
    beforeWrite(write) {
      const { operation, item, keyNames, actions } = write;
      if (operation !== 'put' && operation !== 'update') return undefined;
      const stamp = stampFor(write, updated, now);
      if (operation === 'put') {
        const kept = (name: string): unknown => getOwn(item, name) ?? stamp;
        const stamped = attributesOf(item);
        setOwn(stamped, created, kept(created));
        // A new value in a key attribute would make it another item.
        setOwn(stamped, updated, keyNames.includes(updated) ? kept(updated) : stamp);
        return { ...write, item: stamped };
      }
      const free = (name: string): boolean => !keyNames.includes(name) && !write.touches([name]);
      const stamps = [
        ...(free(created) ? [createdAt.setIfNotExists(stamp)] : []),
        ...(free(updated) ? [updatedAt.set(stamp)] : []),
      ];
      return { ...write, actions: [...actions, ...stamps] };
    },
  });
}
