import { checkLimit } from '../model/fail.js';
import {
  CONTAINER_BYTES,
  MAX_EXPRESSION_BYTES,
  MAX_ITEM_BYTES,
  MAX_REQUEST_BYTES,
  MAX_TEXT_BYTES,
  MIN_KEY_BYTES,
} from '../model/limits.js';
import type { ActionNode, ConditionNode, Node, PathNode } from '../model/nodes.js';
import { print } from '../model/print.js';
import type { Segment } from '../model/segments.js';
import { disjoint } from './overlap.js';
import { placeholders } from './placeholders.js';
import type { AnySpec } from './specs.js';

/** The condition of a request that `reads` is its filter. */
export const render = (
  actions: readonly ActionNode[],
  keyCondition: ConditionNode | undefined,
  condition: ConditionNode | undefined,
  projections: readonly PathNode[],
  reads: boolean | undefined,
): AnySpec => {
  const spec: AnySpec = {};
  const names: Record<string, string> = {};
  const values: NonNullable<AnySpec['ExpressionAttributeValues']> = {};
  const byName = new Map<Segment, string>();
  const spell = placeholders(names, values, byName);
  let requestSize = 0;
  let mayOverlap = false;

  const expression = (nodes: readonly Node[], inClauses?: boolean): string => {
    let text = '';
    let size = 0;
    let previous: string | undefined;
    for (const node of nodes) {
      // Targets that each start with a new name cannot overlap.
      if (inClauses && byName.has((node as ActionNode).data[0].data[0] as Segment)) mayOverlap = true;
      text += inClauses && node.kind !== previous ? `${text && ' '}${node.kind} ` : text && ', ';
      text += print(node, spell);
      previous = node.kind;
      size += node.size + node.nameSize;
      // The text is ASCII, since every name is aliased. It runs out before 300 operators fit in several actions.
      checkLimit(text.length, MAX_TEXT_BYTES, 'bytes of expression');
    }
    requestSize += size;
    checkLimit(size + text.length, MAX_EXPRESSION_BYTES, 'bytes of names and values');
    checkLimit(requestSize, MAX_REQUEST_BYTES, 'bytes of names and values');
    return text;
  };

  if (actions[0]) {
    const ordered: ActionNode[] = [];
    const clauses: string[] = [];
    let written = MIN_KEY_BYTES;
    for (const { kind, data, size, operators } of actions) {
      if (!clauses.includes(kind)) {
        clauses.push(kind);
        for (const action of actions) if (action.kind === kind) ordered.push(action);
      }
      // A lower bound: nested targets may share their parents, and a join keeps one list of two.
      if (size && kind !== 'DELETE')
        written += size - operators * CONTAINER_BYTES + (data[0].data.length > 1 ? 0 : data[0].nameSize);
    }
    checkLimit(written, MAX_ITEM_BYTES, 'bytes in an item');
    spec.UpdateExpression = expression(ordered, true);
    if (mayOverlap)
      disjoint(
        actions.map((action) => action.data[0]),
        'update',
      );
  }
  if (keyCondition) spec.KeyConditionExpression = expression([keyCondition]);
  if (condition) spec[reads ? 'FilterExpression' : 'ConditionExpression'] = expression([condition]);
  if (projections[0]) spec.ProjectionExpression = expression(disjoint(projections, 'project'));
  if (byName.size) spec.ExpressionAttributeNames = names;
  if (':0' in values) spec.ExpressionAttributeValues = values;
  return spec;
};
