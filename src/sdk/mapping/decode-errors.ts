// The error that a caller gets when their own codec, converter or hook throws on an item.

import { addDetails, XspecError } from '../../model/error.js';
import { sentence } from '../../model/fail.js';
import { isXspecError } from '../../model/is-error.js';
import { nameOf } from '../../model/javascript.js';
import { pickFromWire } from '../support/wire/from-wire.js';
import type { WireItem } from '../support/wire/to-wire.js';
import type { MappedTable } from './mapping.js';

/** The errors that code throws when it meets data that it did not expect. */
const UNINTENDED_ERRORS = ['TypeError', 'RangeError', 'SyntaxError', 'XspecError'];

export function explainFault(table: MappedTable, error: unknown, item: WireItem, written: boolean): unknown {
  // If the item is not in DynamoDB's form, this line throws the error that says so.
  const key = pickFromWire(item, table.key.names, table.readNumber);
  if (!written && isXspecError(error, 'invalid-item')) {
    addDetails(error, { key, written, stored: true });
    return error;
  }
  // On a read, an error that the application threw on purpose passes through, so that it can catch its own class.
  if (!written && !UNINTENDED_ERRORS.includes(nameOf(error))) return error;
  const message = written
    ? sentence(
        `give the item that was written to ${table.name}: a codec, converter or extension threw ${nameOf(error)}`,
        "The write was made, so do not repeat it; see the error's key and cause",
      )
    : sentence(
        `read an item of ${table.name}: a codec, converter or extension threw ${nameOf(error)}`,
        "See the error's key and cause",
      );
  const path = isXspecError(error) ? error.path : undefined;
  return new XspecError('invalid-item', message, {
    key,
    written,
    ...(!written && { stored: true }),
    path,
    cause: error,
  });
}
