// What a feature such as `only`, `derive` or `expiring` may do to reads and writes. The stages of a write loop over a
// table's rules and name none of them, so a table runs no code of a feature that it does not use.

import type { FailedTerm } from '../../model/error.js';
import type { ActionNode, ConditionNode, MapNode, ValueNode } from '../../model/nodes.js';
import type { Segments } from '../../model/segments.js';
import type { Item } from '../support/item.js';
import type { Slot } from '../support/tokens/clocks.js';
import type { WireItem } from '../support/wire/to-wire.js';

/** Gives the value of a top-level attribute. */
export type ValueOf = (name: string) => ValueNode | undefined;

/** What a write does if there is no item: create one, succeed and store nothing, or fail. */
export type WhenMissing = 'create' | 'skip' | 'refuse';

/** An update, as rules see it. */
export interface Update {
  readonly key: MapNode;
  /** The attributes from which the key is computed, as far as the caller gave them. */
  readonly keyInputs: ReadonlyMap<string, ValueNode>;
  readonly actions: readonly ActionNode[];
  readonly whenMissing: WhenMissing;
}

/** Which of the stored items are this table's. Reads leave the others out, and writes leave them alone. */
export interface Ownership {
  /** All of them hold for the table's own items. */
  readonly conditions: readonly ConditionNode[];
  holdsFor(item: WireItem): boolean;
  /** The words of the error for a write that met another item. */
  explain(failed: readonly FailedTerm[]): [problem: string, remedy: string];
}

/** Which of the stored items count as missing at one moment. */
export interface Absence {
  /** Holds for such an item. */
  readonly condition: ConditionNode;
  holdsFor(item: WireItem): boolean;
  /**
   * Rewrites a write's condition so that DynamoDB, too, takes such an item to be missing. An update can never be
   * applied to one, since it would keep the old attributes.
   */
  guard(condition: ConditionNode | undefined, isUpdate: boolean): ConditionNode | undefined;
}

export interface Rule {
  // Which items it hides.

  readonly ownership?: Ownership;
  /** As of now. For an action of a transaction, now is when that was first sent under its token. */
  absence?(slot: Slot | undefined): Absence;
  /** The attributes that `ownership` and `absence` test, which a read has to fetch. */
  readonly testedAttributes?: readonly string[];

  // What it adds to a put.

  /** Changes the item in place. It is called before the first hook, and again after each. `source` is the stored item that it was read from. */
  addToPut?(item: Item, source: WireItem | undefined): void;

  // What it adds to an update.

  /** Is called once, after the hooks. */
  addToUpdate?(update: Update): Update;
  /**
   * More actions, and the assumption under which they are right, for an update whose item has not been read.
   * Returns `undefined` if the item has to be read.
   */
  planWithoutItem?(
    update: Update,
  ): { actions: ActionNode[]; assumption: ConditionNode | undefined } | undefined;
  /** More actions for an update of this item, and the stored paths that they were worked out from. */
  planWithItem?(
    update: Update,
    item: MapNode | undefined,
    repairs: boolean,
  ): { actions: ActionNode[]; used: Segments[] };
  /** Whether `modify` should write to this item even if its function changes nothing. */
  needsRepair?(item: MapNode): boolean;

  // What it guards.

  /** The attributes that no hook may change. */
  readonly fixedAttributes?: readonly string[];
  /** Throws if the item of a put breaks the rule. */
  checkPut?(valueFor: ValueOf): void;
  /** Throws if an update's actions break the rule. They include those that other rules have added. */
  checkActions?(actions: readonly ActionNode[]): void;
}
