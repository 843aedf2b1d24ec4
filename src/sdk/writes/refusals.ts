// DynamoDB's refusal of a write's condition, explained.

import { failedTerms, holds } from '../../evaluate/condition.js';
import { type FailedTerm, XspecError } from '../../model/error.js';
import { named, sentence } from '../../model/fail.js';
import { nameOf } from '../../model/javascript.js';
import type { ActionNode, ConditionNode } from '../../model/nodes.js';
import { targetOf } from '../../model/tree.js';
import { type TableConfig, versionName } from '../definition/config.js';
import { unlessExpired } from '../definition/expiry.js';
import { kindGuard } from '../definition/kinds.js';
import type { Item, Write } from '../extensions/extension.js';
import { fromWire, wireReader } from '../wire/from-wire.js';
import type { WireItem } from '../wire/to-wire.js';
import type { Draft } from './draft.js';
import { dated } from './input.js';
import { guardsOf, type Prepared } from './prepare.js';

/** What of a write explains its refusal. */
export type Refused = Pick<Prepared, 'config' | 'write' | 'guards' | 'expects' | 'expired'>;

export interface Refusal {
  /** The guard that failed. */
  readonly guard: keyof Prepared['guards'];
  readonly stored: WireItem | undefined;
  /** Whether it has expired, and so counts as absent. */
  readonly isExpired: boolean;
  /** The item as the caller gets it. */
  readonly item: Item | undefined;
  readonly failed: readonly FailedTerm[];
}

/** What the caller asked of the item, before any extension. */
export const askedOf = (draft: Draft): Refused => dated({ ...draft, guards: guardsOf(draft, true) });

/** The caller's own condition comes before the lock: while it fails, no retry can help. */
const ORDER = ['existence', 'kind', 'condition', 'lock', 'assumption'] as const;

function refusalBy(
  guard: Refusal['guard'],
  { config, expired }: Refused,
  stored: WireItem | undefined,
): Refusal {
  const counted = unlessExpired(stored, expired);
  return {
    guard,
    stored,
    isExpired: counted !== stored,
    item: counted && fromWire(counted, config.numbers),
    failed: [],
  };
}

/** The first guard that does not hold on the stored item, if there is one. */
export function failingGuard(write: Refused, stored: WireItem | undefined): Refusal | undefined {
  const read = wireReader(unlessExpired(stored, write.expired));
  for (const guard of ORDER) {
    const node = write.guards[guard];
    if (!node || holds(node, read)) continue;
    // Of the kind's guard, only the test of the kind is the caller's.
    const shown = guard === 'kind' ? (kindGuard(write.config, false) as ConditionNode) : node;
    return {
      ...refusalBy(guard, write, stored),
      failed: guard === 'assumption' ? [] : failedTerms(shown, read),
    };
  }
  return undefined;
}

/** Explains a refusal that DynamoDB has made, even where the item that it gave shows no cause. */
export function diagnose(write: Refused, stored: WireItem | undefined): Refusal {
  const last = ORDER.filter((each) => write.guards[each]).at(-1) ?? 'condition';
  const refusal = refusalBy(write.expects === 'new' ? 'existence' : last, write, stored);
  // An update assumes that the item has not expired.
  return failingGuard(write, stored) ?? (refusal.isExpired ? { ...refusal, guard: 'assumption' } : refusal);
}

export function codeOf(
  { expects }: Refused,
  { guard }: Refusal,
): 'item-exists' | 'item-missing' | 'version-conflict' | 'condition-failed' {
  if (guard === 'existence') return expects === 'new' ? 'item-exists' : 'item-missing';
  return guard === 'lock' || guard === 'assumption' ? 'version-conflict' : 'condition-failed';
}

export function refusalError(refused: Refused, refusal: Refusal, cause: unknown): XspecError {
  const { config, write } = refused;
  const { item, failed } = refusal;
  const code = codeOf(refused, refusal);
  const details = { item, failed, path: failed[0]?.path, cause };
  if (code === 'item-exists') {
    const message = sentence(
      `create the item in ${config.name}: one with its key exists`,
      'To replace it use put(), and to change it patch()',
    );
    return new XspecError('item-exists', message, details);
  }
  if (code === 'item-missing') {
    const message = sentence(
      `change the item in ${config.name}: there is none with this key`,
      'Check the key, or create the item first',
    );
    return new XspecError('item-missing', message, { cause });
  }
  const [problem, remedy] =
    code === 'version-conflict' ? conflictWords(config, write, refusal) : conditionWords(refusal);
  const message = sentence(`${write.operation} the item in ${config.name}: ${problem}`, remedy);
  return new XspecError(code, message, details);
}

function conditionWords({ guard, item, failed }: Refusal): [problem: string, remedy: string] {
  const names = [...new Set(failed.map(({ path }) => named(path)))].join(', ');
  if (!item && names) {
    return [
      `there is no item with this key, so its condition failed on ${names}`,
      'Check the key, or create the item first',
    ];
  }
  if (guard === 'kind' && failed.every(({ actual }) => actual === undefined)) {
    return [
      `it has no attribute ${names}, by which only() tells its kind`,
      'Set that through the table without only()',
    ];
  }
  if (guard === 'kind') {
    return [
      `it is of another kind, since its ${names} is not one that only() names`,
      'Check the key, or use the table without only()',
    ];
  }
  return [
    `its condition failed${names && ` on ${names}`}`,
    "The error's failed holds the terms, and its item what is stored",
  ];
}

function conflictWords(
  config: TableConfig,
  write: Write,
  { guard, item }: Refusal,
): [problem: string, remedy: string] {
  if (guard === 'assumption') {
    return [
      'other writers changed it before every attempt, so nothing was written',
      'Try again later, or spread the writes over more items',
    ];
  }
  if (!item) {
    return [
      'there is no item with this key, so it was deleted or never made',
      'To make it anew, use create()',
    ];
  }
  const version = versionName(config);
  if (version !== undefined && write.operation === 'put') {
    // By now the put's own version is one more than it was given.
    if (write.item[version] === 1) {
      return [
        `it exists, and a put without ${named([version])} must be of a new item`,
        'To replace it, put it with the version that you read; to change it, use patch() or update()',
      ];
    }
  } else if (version !== undefined && write.original && !Object.hasOwn(write.original, version)) {
    return [
      `it has a version, but the tracked item has no ${named([version])}`,
      'If you read it through a projection, add the version to that; otherwise read it again',
    ];
  }
  return [
    'its version is not the expected one, so nothing was written',
    'Read it again and redo your change, or let modify() do that',
  ];
}

const MAX_PATHS_NAMED = 5;

/** DynamoDB's error for a missing parent names no path, and differs from its other errors only in wording. */
export function parentsHint(actions: readonly ActionNode[]): string | undefined {
  const nested = actions.map(targetOf).filter((at) => at.length > 1);
  if (!nested.length) return undefined;
  const more = nested.length > MAX_PATHS_NAMED ? ' and more' : '';
  const names = nested.slice(0, MAX_PATHS_NAMED).map(named).join(', ');
  return `The update writes ${names}${more}; if a map on the way there may be missing, use update() with createParents: true.`;
}

/** The same error, with the hint in its message if it is one that a missing parent could cause. */
export function withParentsHint(error: unknown, actions: readonly ActionNode[]): unknown {
  const hint = nameOf(error) === 'ValidationException' && parentsHint(actions);
  if (hint) {
    const fault = error as Error;
    const message = `${fault.message} (${hint})`;
    // The stack has its own copy of the message, and is what gets logged.
    if (fault.stack) fault.stack = fault.stack.replace(fault.message, () => message);
    fault.message = message;
  }
  return error;
}
