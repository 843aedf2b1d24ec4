// For writes that are worked out from the stored item: reading it first, and checking what they would leave.

import { updateItem } from '../../evaluate/update.js';
import { addDetails } from '../../model/error.js';
import type { MapNode } from '../../model/nodes.js';
import type { TableConfig } from '../definition/config.js';
import { captureKey } from '../definition/keys.js';
import { traitsOf } from '../extensions/traits.js';
import { isInvalidItem } from '../mapping/decode.js';
import { fetchCurrent } from '../reads/get.js';
import { fromWire } from '../wire/from-wire.js';
import { mapToWire, type WireItem } from '../wire/to-wire.js';
import type { Draft } from './draft.js';
import { guardsOf, type Prepared } from './prepare.js';
import { failingGuard, refusalError } from './refusals.js';

/** How often a write starts over when other writers come between, unless the caller says. */
export const DEFAULT_ATTEMPTS = 20;

/** Reads the item of a write consistently, and throws what the write would if it is missing or fails a guard. */
export async function readCurrent(
  { config, write }: Pick<Draft, 'config' | 'write'>,
  signal: AbortSignal | undefined,
): Promise<WireItem> {
  const stored = await fetchCurrent(config, captureKey(config, write.item), signal);
  const draft: Draft = { config, write, expects: 'existing' };
  const refused = { ...draft, guards: guardsOf(draft, false) };
  const refusal = failingGuard(refused, stored);
  if (refusal) throw refusalError(refused, refusal, undefined);
  return stored as WireItem;
}

export const isValidated = ({ extensions }: TableConfig): boolean =>
  extensions.some((extension) => traitsOf(extension)?.validate);

/** Shows `validated` the item that an update would leave, as a read would show it: through the extensions after it. */
export async function validateResult({ config, write, actions }: Prepared, stored: MapNode): Promise<void> {
  const first = config.extensions.findIndex((extension) => traitsOf(extension)?.validate);
  if (first < 0) return;
  let item = fromWire(mapToWire(updateItem(actions, stored)), config.numbers);
  try {
    for (const extension of config.extensions.slice(first).reverse()) {
      const validate = traitsOf(extension)?.validate;
      if (validate) await validate(item, config.name);
      else {
        item =
          (await extension.afterRead?.(item, { table: config.name, partial: false, written: false })) ?? item;
      }
    }
  } catch (error) {
    if (isInvalidItem(error)) addDetails(error, { key: write.item, written: false });
    throw error;
  }
}
