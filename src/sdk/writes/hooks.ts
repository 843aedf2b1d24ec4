// Stage 2 of a write: passes it through the `beforeWrite` hooks of the table's extensions, and checks what they return.

import { addDetails } from '../../model/error.js';
import { fail, named } from '../../model/fail.js';
import { isXspecError } from '../../model/is-error.js';
import { isThenable, pick } from '../../model/javascript.js';
import type { ActionNode } from '../../model/nodes.js';
import { reaches, targetOf } from '../../model/tree.js';
import { isSameOrAbsent } from '../../model/values/compare.js';
import { attributeIn, attributesOf } from '../../model/values/item.js';
import { actionNodes } from '../../operands/action.js';
import { derivedOf } from '../definition/derivations.js';
import { refuseKeyChange } from '../definition/key-schema.js';
import type { Write } from '../extensions/extension.js';
import { traitsOf } from '../extensions/traits.js';
import { refuseExpectedVersion } from '../extensions/version-lock.js';
import { deriveForPut } from '../rules/derived/index.js';
import type { Item } from '../support/item.js';
import { type Change, keyedChange, putChange } from './change.js';
import { refuseEmptyUpdate, touchesOf } from './intake.js';
import type { Intent, PutIntent } from './intent.js';

/**
 * The caller may change their object right after `put(object)`, without waiting. So only an async hook is awaited here,
 * and without one the item has been copied by the time that this returns.
 */
export async function runHooks<Asked extends Intent>(intent: Asked): Promise<Change<Asked>> {
  const { config } = intent;
  const authors = new Map<ActionNode, string>();
  const checkKey = derivedKeyCheck(intent);
  let { write } = intent;
  try {
    for (const [position, extension] of config.extensions.list.entries()) {
      const before = write.actions;
      const outcome = extension.beforeWrite?.(write);
      const returned = isThenable(outcome) ? await outcome : outcome;
      if (returned) write = withHookResult(write, returned);
      // A hook that returns nothing may still have altered the item in place.
      checkKey?.(write.item);
      if (intent.takes === 'item') write = withDerived(intent, write);
      if (write.actions === before) continue;
      const author = traitsOf(extension)?.name ?? `number ${position + 1} in use()`;
      for (const action of addedActions(before, write.actions)) authors.set(action, author);
    }
    const actions = actionNodes(write.actions);
    checkRoute(intent.write, write, actions);
    checkAuthors(actions, authors);
    return (
      intent.takes === 'item' ? putChange(intent, write) : keyedChange(intent, write, actions)
    ) as Change<Asked>;
  } catch (error) {
    if (isXspecError(error, 'invalid-item')) {
      // A hook may have read another item, but the error now names this one.
      if (error.stored) addDetails(error, { stored: false });
      addDetails(error, { key: pick(write.item, config.key.names), written: false });
    }
    throw error;
  }
}

/** Merges what a hook returned into the write, so that a hook which returns only some fields drops no guard. */
function withHookResult(write: Write, returned: Partial<Write>): Write {
  if (returned.operation !== undefined && returned.operation !== write.operation) {
    fail(
      'unused-part',
      `let a hook change the operation of this ${write.operation}`,
      'A hook can add to a write or refuse it, so make the other call yourself',
    );
  }
  const next = Object.assign({ ...write }, returned);
  next.operation = write.operation;
  next.touches = touchesOf(next.actions);
  return next;
}

/** Gives a function that throws if a hook has changed a derived key, or one of its inputs. */
function derivedKeyCheck({ config, write }: Intent): ((item: Item) => void) | undefined {
  const { extensions } = config;
  const mayChange = write.operation === 'put' ? extensions.list.length > 0 : extensions.hasDeepHooks;
  const names = mayChange ? derivedOf(config, 'key').flatMap(({ name, inputs }) => [name, ...inputs]) : [];
  if (!names.length) return undefined;
  const first = names.map(attributeIn(write.item));
  return (item) => {
    const valueFor = attributeIn(attributesOf(item));
    const changed = names.find((name, i) => !isSameOrAbsent(valueFor(name), first[i]));
    if (changed !== undefined) refuseKeyChange([changed]);
  };
}

/** The next hook should see the item of a put as it would be stored. */
function withDerived({ config, readFrom }: PutIntent, write: Write): Write {
  if (!config.derived.length) return write;
  const item = attributesOf(write.item);
  deriveForPut(config, item, readFrom);
  return { ...write, item };
}

function addedActions(before: Write['actions'], after: Write['actions']): ActionNode[] {
  const old = new Set(actionNodes(before));
  return actionNodes(after).filter((action) => !old.has(action));
}

/**
 * If the caller sets `version` and `versioned` does too, the error names the extension, since the caller cannot see its
 * action.
 */
function checkAuthors(actions: readonly ActionNode[], authors: ReadonlyMap<ActionNode, string>): void {
  for (const [action, author] of authors) {
    const other = actions.find((each) => each !== action && reaches(each, targetOf(action)));
    if (other && actions.includes(action)) {
      fail(
        'overlapping-paths',
        `update ${named(targetOf(other))}: it is written twice, since the extension ${author} writes ${named(targetOf(action))} too`,
        'Leave it to the extension',
        targetOf(other).length > targetOf(action).length ? targetOf(other) : targetOf(action),
      );
    }
  }
}

/** Refuses what the caller or an extension asked for, and this kind of write cannot carry. */
function checkRoute(asked: Write, write: Write, actions: readonly ActionNode[]): void {
  if (asked.expectedVersion !== undefined && !write.lock) refuseExpectedVersion();
  if (asked.batch && (write.condition || write.lock)) {
    fail(
      'unused-part',
      "check an extension's condition in batchWrite, which carries none",
      'Use single writes, or transactWrite',
    );
  }
  if (asked.actions.length && !actions.length) refuseEmptyUpdate();
  if (write.operation !== 'update' && actions.length) {
    fail(
      'unused-part',
      `add an extension's action to a ${write.operation}`,
      "Add actions only where write.operation is 'update'",
    );
  }
}
