import type { ActionNode, MapNode, ValueNode } from '../../model/nodes.js';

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

export interface Rule {
  /** The attributes by which the rule hides items from reads. A read has to fetch them. */
  readonly testedAttributes?: readonly string[];
  /** Is called once for each update, after the hooks. */
  addToUpdate?(update: Update): Update;
  /** Throws if the item of a put breaks the rule. */
  checkPut?(valueFor: ValueOf): void;
  /** Throws if an update's actions break the rule. They include those that other rules have added. */
  checkActions?(actions: readonly ActionNode[]): void;
}
