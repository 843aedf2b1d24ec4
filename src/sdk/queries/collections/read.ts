// A collection's query or scan. It is read as a table's, and then each item is decoded by the member of its kind.

import { fail } from '../../../model/fail.js';
import { describe, isPlainObject, isThenable } from '../../../model/javascript.js';
import { refuseExtra } from '../../../operands/extra.js';
import { startKeyFor } from '../../keys/objects.js';
import { rememberedStartKey } from '../../keys/provenance.js';
import { resultMaker } from '../../reads/to-result.js';
import { isOfKind } from '../../rules/kinds.js';
import type { Call, PagingOptions } from '../paging/plan.js';
import { PASS_OPTIONS_TO_QUERY, type ResultSource, type Results, results } from '../paging/results.js';
import { schemaFor } from '../paging/schema.js';
import { commonTable, type Members, takeMembers } from './members.js';
import { collectionSearch } from './search.js';

interface Entry {
  readonly kind: string;
  readonly item: unknown;
}

type Groups = Record<string, unknown[]>;

export function collectionCalls(
  tables: unknown,
  { index }: Pick<PagingOptions, 'index'>,
): Record<'query' | 'scan', unknown> {
  const members = takeMembers(tables);
  const config = commonTable(members);
  // An index that no member declares is refused now, and not at the first read.
  schemaFor(config, index, false);
  function read(call: Omit<Call, 'config'>): object {
    if (call.options?.projection !== undefined) {
      fail(
        'unused-part',
        'use the option projection on a collection, whose items are read whole',
        'Leave it out, or query one of its tables',
      );
    }
    const isDefaulted =
      index !== undefined && isPlainObject(call.options) && call.options.index === undefined;
    const options = isDefaulted ? { ...call.options, index } : call.options;
    return withGroups(
      members,
      results({ ...call, options, config }, resultSourceOfMembers(members)) as Results<Entry>,
    );
  }
  return {
    query: (key: unknown, options: PagingOptions = {}, ...extra: unknown[]) =>
      read({
        operation: 'query',
        search: (schema, range) => collectionSearch(members, schema, key, range),
        options,
        extra,
      }),
    scan: (options: PagingOptions = {}, ...extra: unknown[]) => read({ operation: 'scan', options, extra }),
  };
}

function resultSourceOfMembers(members: Members): ResultSource {
  return {
    resultMaker(decoding) {
      const readers = members.map((member) => ({
        ...member,
        toResult: resultMaker(member.config, decoding),
      }));
      return (stored, tested) => {
        const owner = readers.find(({ config }) => isOfKind(config, tested));
        const { kind, toResult } = owner as NonNullable<typeof owner>;
        const item = toResult(stored);
        return isThenable(item) ? item.then((awaited) => ({ kind, item: awaited })) : { kind, item };
      };
    },
    startKeyFor(result, names, partial) {
      const member = members.find(({ kind }) => kind === (result as Entry | undefined)?.kind);
      if (!member) {
        fail(
          'invalid-key',
          `make a cursor at ${describe(result)}, which names no member of the collection`,
          'Pass a result, or { kind, item }',
        );
      }
      return rememberedStartKey(result) ?? startKeyFor(member.config, (result as Entry).item, names, partial);
    },
  };
}

function withGroups(members: Members, all: Results<Entry>): object {
  function groupsOf(entries: readonly Entry[]): Groups {
    const groups: Groups = Object.fromEntries(members.map(({ kind }) => [kind, []]));
    for (const { kind, item } of entries) groups[kind]?.push(item);
    return groups;
  }
  return {
    ...all,
    async page(...extra: []) {
      const page = await all.page(...extra);
      return { ...page, groups: groupsOf(page.items) };
    },
    async grouped(...extra: unknown[]) {
      refuseExtra('grouped', extra, PASS_OPTIONS_TO_QUERY);
      return groupsOf(await all.toArray());
    },
  };
}
