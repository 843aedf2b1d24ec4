// A converter may pack an object into one string or binary, such as JSON text. If the codec then drops fields of that
// object, comparing stored values cannot keep them. This file keeps them.

import { fail, named } from '../../../model/fail.js';
import { unlessRefused } from '../../../model/is-error.js';
import type { MapNode } from '../../../model/nodes.js';
import type { Segments } from '../../../model/segments.js';
import { capture } from '../../../model/values/capture.js';
import { asRead } from '../../../model/values/item.js';
import { valueAt } from '../../../model/values/parts.js';
import { copyOf, fieldsOf, isSurelySame } from '../../support/objects.js';

import { changeAt, convertValue, plainAt } from '../converters.js';
import type { MappedTable } from '../mapping.js';
import { mergeChange } from './keep-unseen.js';
import type { TrackElements } from './list-moves.js';

/**
 * Returns a function that puts the fields which the codec dropped back into an item's packed values. `seen` is the
 * stored item after decoding and the codec's `encode`.
 */
export function unseenPartsRestorer(
  { mapping, readNumber }: MappedTable,
  stored: MapNode,
  seen: unknown,
): (shown: unknown, trackElements?: TrackElements) => unknown {
  const packed = (mapping.codec ? mapping.conversions : []).flatMap((conversion) => {
    const { at } = conversion;
    const value = valueAt(stored, at);
    if (value?.type !== 'S' && value?.type !== 'B') return [];
    const whole = unlessRefused(() => convertValue(conversion, 'decode', asRead(value)));
    return lacksFieldsOf(whole, plainAt(seen, at)) ? [{ at, whole, part: copyOf(plainAt(seen, at)) }] : [];
  });
  return (shown, trackElements) =>
    packed.reduce(
      (item, { at, whole, part }) =>
        changeAt(item, at, (value) => {
          const nodes = unlessRefused(() => [whole, part, value].map((each) => capture(each, at)));
          if (!nodes) return isSurelySame(part, value) ? whole : refuseLoss(at);
          const carried = mergeChange(nodes[0], nodes[1], nodes[2], at, { rewrites: true, trackElements });
          return carried && asRead(carried, readNumber);
        }),
      shown,
    );
}

function lacksFieldsOf(whole: unknown, part: unknown): boolean {
  const [all, some] = [fieldsOf(whole), fieldsOf(part)];
  return (
    !!all && !!some && [...all].some(([name, each]) => !some.has(name) || lacksFieldsOf(each, some.get(name)))
  );
}

function refuseLoss(at: Segments): never {
  fail(
    'invalid-update',
    `change ${named(at)} and keep the parts of it that the codec leaves out, since it is not plain data`,
    'Let the codec keep all of it, or use patch()',
    at,
  );
}
