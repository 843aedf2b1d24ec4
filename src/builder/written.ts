// Counts the bytes that an update is sure to write, whatever the item holds.
import { fail } from '../model/fail.js';
import { CONTAINER_BYTES, MAX_ITEM_BYTES, MIN_KEY_BYTES } from '../model/limits.js';
import type { ActionNode, OperandNode } from '../model/nodes.js';
import { SHRINK_THE_ITEM, tooLarge } from '../model/values/item.js';

/** The fewest bytes that an operand's result can have. */
function leastSize(operand: OperandNode): number {
  switch (operand.kind) {
    case 'value':
      return operand.size;
    case 'if_not_exists':
      return leastSize(operand.fallback);
    case 'list_append':
      return CONTAINER_BYTES + elementBytes(operand.left) + elementBytes(operand.right);
    default:
      return 0;
  }
}

const elementBytes = (list: OperandNode): number => Math.max(leastSize(list) - CONTAINER_BYTES, 0);

export const valueBytes = (action: ActionNode): number =>
  action.kind === 'SET' || action.kind === 'ADD' ? leastSize(action.source) : 0;

export function checkWrittenSize(actions: readonly ActionNode[]): void {
  let size = MIN_KEY_BYTES;
  for (const action of actions) {
    const bytes = valueBytes(action);
    // Nested targets may share their parents, so their names are not counted.
    const isNested = action.target.segments.length > 1;
    size += bytes && !isNested ? bytes + action.target.nameSize : bytes;
  }
  if (size > MAX_ITEM_BYTES) {
    const sizes = actions.map((action) => [action.target.segments, valueBytes(action)] as const);
    fail('limit-exceeded', tooLarge(size, sizes), SHRINK_THE_ITEM);
  }
}
