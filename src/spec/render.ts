import { checkSize } from '../model/capture.js';
import { fail } from '../model/fail.js';
import { checkOperators } from '../model/grammar.js';
import { CONTAINER_BYTES, MAX_ITEM_BYTES, MAX_TEXT_BYTES } from '../model/limits.js';
import type { ActionNode, ConditionNode, Node, PathNode } from '../model/nodes.js';
import { print } from '../model/print.js';
import type { Segment } from '../model/segments.js';
import { disjoint } from './overlap.js';
import { placeholders } from './placeholders.js';
import type { AnySpec } from './specs.js';

/** The smallest key there is: a name of one byte and a value of one byte. */
const MIN_KEY_BYTES = 2;

export function render(
  actions: readonly ActionNode[],
  keyCondition: ConditionNode | undefined,
  condition: ConditionNode | undefined,
  projections: readonly PathNode[],
  conditionField: 'ConditionExpression' | 'FilterExpression',
): AnySpec {
  const spec: AnySpec = {};
  const names: Record<string, string> = {};
  const values: NonNullable<AnySpec['ExpressionAttributeValues']> = {};
  const byName = new Map<Segment, string>();
  const spell = placeholders(names, values, byName);
  // The expression so far, and its totals.
  let text = '';
  let size = 0;
  let operators = 0;
  let total = 0;

  const append = (separator: string, node: Node): void => {
    text += separator + print(node, spell);
    size += node.size + node.nameSize;
    operators += node.operators;
    // The text is ASCII, since every name is aliased.
    if (text.length > MAX_TEXT_BYTES)
      fail('limit-exceeded', `use over ${MAX_TEXT_BYTES} bytes of expression`, 'Split the request');
    checkOperators(operators);
    total += node.size + node.nameSize;
    // A request may have twice what one expression may.
    checkSize(Math.max(size + text.length, total / 2));
  };

  const list = (nodes: readonly Node[]): string => {
    text = '';
    size = operators = 0;
    for (const node of nodes) append(text && ', ', node);
    return text;
  };

  if (actions.length) {
    const clauses: string[] = [];
    let written = MIN_KEY_BYTES;
    let shared = false;
    for (const { kind } of actions) {
      if (clauses.includes(kind)) continue;
      clauses.push(kind);
      let separator = `${text && ' '}${kind} `;
      for (const action of actions) {
        if (action.kind !== kind) continue;
        const target = action.data[0];
        shared ||= byName.has(target.data[0] as Segment);
        append(separator, action);
        separator = ', ';
        // A lower bound: nested targets may share their parents, and a join keeps one list of two.
        if (action.size && kind !== 'DELETE') {
          written +=
            action.size - action.operators * CONTAINER_BYTES + (target.data.length > 1 ? 0 : target.nameSize);
        }
      }
    }
    if (written > MAX_ITEM_BYTES) fail('limit-exceeded', 'use over 400 KB in an item', 'Pass less');
    // Targets that each start with a new name cannot overlap.
    if (shared)
      disjoint(
        actions.map((action) => action.data[0]),
        'update',
      );
    spec.UpdateExpression = text;
  }
  if (keyCondition) spec.KeyConditionExpression = list([keyCondition]);
  if (condition) spec[conditionField] = list([condition]);
  if (projections.length) spec.ProjectionExpression = list(disjoint(projections, 'project'));
  if (byName.size) spec.ExpressionAttributeNames = names;
  if (':0' in values) spec.ExpressionAttributeValues = values;
  return spec;
}
