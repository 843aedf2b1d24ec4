// The input `'author.id'` is a top-level attribute with a dot in its name, but the caller may have meant a nested path.
// Only an item shows which. So a write that has `id` inside a map `author` is refused.

import { fail, named } from '../../../model/fail.js';
import { unlessThrown } from '../../../model/javascript.js';
import type { ActionNode } from '../../../model/nodes.js';
import { pathNode } from '../../../model/path.js';
import { type Segments, startsWith } from '../../../model/segments.js';
import { constantOf, fallbackOf, targetOf } from '../../../model/tree.js';
import { valueAt } from '../../../model/values/parts.js';
import type { Description } from '../../definition/config.js';
import type { Rule } from '../../definition/rule.js';

/** The checks of the inputs that read as nested paths, if there are any. */
export function dottedInputChecks({ derived }: Description): Pick<Rule, 'checkPut' | 'checkActions'> {
  const dotted = derived.flatMap(({ name, inputs }) =>
    inputs.flatMap((input) => {
      const at = unlessThrown(() => pathNode(input).segments);
      return at && at.length > 1 ? [{ name, input, at }] : [];
    }),
  );
  if (!dotted.length) return {};
  return {
    checkPut(valueFor) {
      for (const { name, input, at } of dotted) {
        if (!valueFor(input) && valueAt(valueFor(at[0]), at.slice(1))) refuseNestedInput(name, at);
      }
    },
    checkActions(actions) {
      for (const { name, at } of dotted)
        if (actions.some((action) => writesValueAt(action, at))) refuseNestedInput(name, at);
    },
  };
}

function writesValueAt(action: ActionNode, at: Segments): boolean {
  const target = targetOf(action);
  if (!action.source || !startsWith(at, target)) return false;
  return (
    target.length === at.length ||
    valueAt(constantOf(action) ?? fallbackOf(action), at.slice(target.length)) !== undefined
  );
}

function refuseNestedInput(name: string, at: Segments): never {
  fail(
    'invalid-path',
    `derive ${named([name])} from ${named(at)}: an input is a top-level attribute, and not a path`,
    `Give derive() the input ${named(at.slice(0, 1))}, and read ${named(at)} in its function`,
    at,
  );
}
