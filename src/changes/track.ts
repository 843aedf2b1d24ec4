import { checkNoOverlap } from '../builder/overlap.js';
import { updateItem } from '../evaluate/update.js';
import { TRACKED } from '../model/brands.js';
import { counted, fail } from '../model/fail.js';
import { unlessRefused } from '../model/is-error.js';
import { MAX_TEXT_BYTES } from '../model/limits.js';
import type { ActionNode, MapNode } from '../model/nodes.js';
import type { Path } from '../model/path.js';
import { targetOf } from '../model/tree.js';
import { captureItem, itemAsRead } from '../model/values/item.js';
import { actionNodes, toAction } from '../operands/action.js';
import { toPathNode } from '../operands/arguments.js';
import { ONE_PATH, refuseExtra, refuseExtraButPosition } from '../operands/extra.js';
import type {
  Action,
  ActionList,
  Actions,
  NestedActions,
  PathOperand,
} from '../operands/types/expressions.js';
import type { Empty } from '../operands/types/paths.js';
import { fold } from './fold.js';
import { cannotFold, type Pending, touches } from './pending.js';

/** Successive changes to an item of type `T`, folded into one update. `Known` is what was read of the item. */
export interface Tracker<T, Known = T> {
  /** A copy of the item as it was read. */
  readonly original: Readonly<Known>;
  /** A copy of the item with the changes applied. Changing the copy changes nothing. */
  readonly current: Readonly<Known>;
  /** The one update that makes all the changes. Increments stay increments, and appends stay appends. */
  readonly actions: ActionList<T>;
  /**
   * Makes a change. The actions of one call are one step, as in one expression, unless they overlap:
   * then they are taken in order. If it throws, the tracker is as it was.
   * @example changes.update(N('gold').add(2)).update(N('gold').add(3)).actions // [ADD gold 5]
   */
  update<U extends T = T, Length extends Empty = never>(
    ...actions: (Actions<T> | NestedActions<T, Length> | Action<U> | readonly (Action<U> | undefined)[])[]
  ): this;
  /** Whether the update writes at, inside or over this path. Without one, whether it writes at all. */
  isModified(path?: Path | PathOperand<never>): boolean;
}

interface State extends Pending {
  readonly current: MapNode;
}

/**
 * Starts tracking changes to an item that was read.
 * @example
 * const changes = track(user).update(N('visits').add(1));
 * await users.save(changes);
 */
export function track<T extends object>(item: T): Tracker<T>;
/** Starts a blind update of an item of which only a part, such as its key, is known. */
export function track<T extends object>(known: Partial<T>): Tracker<T, Partial<T>>;
export function track(item: object, ...extra: unknown[]): Tracker<unknown> {
  refuseExtraButPosition('track', extra, 'Pass the item alone, and then call update(...actions)');
  const original = captureItem(item);
  let state: State = { original, actions: [], current: original };
  const tracker: Tracker<unknown> = {
    get original() {
      return itemAsRead(original);
    },
    get current() {
      return itemAsRead(state.current);
    },
    get actions() {
      return state.actions.map((node) => toAction(node));
    },
    update(...actions) {
      const nodes = actionNodes(actions);
      if (!nodes.length) return this;
      state = stepsOf(nodes).reduce(advance, state);
      return this;
    },
    isModified(path, ...others: unknown[]) {
      refuseExtra('isModified', others, ONE_PATH);
      return path === undefined
        ? state.actions.length > 0
        : touches(state.actions, toPathNode(path).segments);
    },
  };
  return Object.defineProperty(tracker, TRACKED, { value: item });
}

export const trackedObject = (tracker: object): unknown => (tracker as { [TRACKED]?: unknown })[TRACKED];

/** One step, unless the actions overlap. */
function stepsOf(actions: readonly ActionNode[]): (readonly ActionNode[])[] {
  const together = unlessRefused(() => {
    checkNoOverlap(actions);
    return [actions];
  });
  return together ?? actions.map((action) => [action]);
}

/** An action takes at least four bytes of text, so more than this could never be sent. */
function checkCount(actions: readonly ActionNode[]): readonly ActionNode[] {
  const most = MAX_TEXT_BYTES / 4;
  if (actions.length > most) {
    fail(
      'limit-exceeded',
      `track over ${counted(most)} actions, which no update can hold`,
      'Save the changes in parts',
    );
  }
  return actions;
}

function advance(before: State, step: readonly ActionNode[]): State {
  // Refuses a step that DynamoDB would refuse, even if folding would hide it.
  updateItem(step, before.current, true, 'invalid-update');
  const { original } = before;
  const actions = checkCount(fold(before, checkCount(step)));
  const current =
    unlessRefused(() => updateItem(actions, original, true)) ?? cannotFold(targetOf(step[0] as ActionNode));
  return { original, actions, current };
}
