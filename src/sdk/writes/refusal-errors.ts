import { type ConditionDetails, XspecError } from '../../model/error.js';
import { named, sentence } from '../../model/fail.js';
import type { TableConfig } from '../definition/config.js';
import { describeKeyInputs } from '../definition/derivations.js';
import type { Write } from '../extensions/extension.js';
import type { KeyFault } from '../keys/given.js';
import { itemForError } from '../keys/provenance.js';
import { explainOtherKind } from '../rules/kinds.js';
import type { Change } from './change.js';
import { codeOf, type Diagnosis } from './diagnose.js';
import { keyedOf } from './intent.js';

/** What an error shows of a refused write. */
export function detailsOf(config: TableConfig, { stored, failed }: Diagnosis): ConditionDetails {
  if (!config.explains) return { item: undefined, failed: [] };
  return { item: stored.item && itemForError(config, stored.item), failed };
}

export function refusalError({ intent, write }: Change, diagnosis: Diagnosis, cause: unknown): XspecError {
  const { config } = intent;
  const { item, failed } = detailsOf(config, diagnosis);
  const code = codeOf(intent, diagnosis);
  const details = { item, failed, path: failed[0]?.path, cause };
  if (code === 'item-exists') {
    const message = sentence(
      `create the item in ${config.name}: one with its key exists`,
      `To change it use patch(), and to replace it put()${config.extensions.versionLock ? ' with the version that you read' : ''}`,
    );
    return new XspecError('item-exists', message, details);
  }
  const { keyFault, lacksKeyInputs } = keyedOf(intent) ?? {};
  if (code === 'item-missing' && keyFault) return keyFaultError(keyFault, cause);
  if (code === 'item-missing') {
    const message = sentence(
      `change the item in ${config.name}: there is none with this key`,
      lacksKeyInputs ? giveInputsAdvice(config) : 'Check the key, or create the item first',
    );
    return new XspecError('item-missing', message, { cause });
  }
  const [problem, remedy] =
    code === 'version-conflict' ? conflictWords(config, write, diagnosis) : conditionWords(config, diagnosis);
  const message = sentence(`${write.operation} the item in ${config.name}: ${problem}`, remedy);
  return new XspecError(code, message, details);
}

export const giveInputsAdvice = (config: TableConfig): string =>
  `To create an item, name it by ${describeKeyInputs(config, config.key.names)}, and not by its stored key`;

export function keyFaultError({ at, reason, remedy }: KeyFault, cause: unknown): XspecError {
  const message = sentence(`create an item under this ${named(at)}: ${reason}`, remedy);
  return new XspecError('invalid-key', message, { path: [...at], cause });
}

function conditionWords(
  config: TableConfig,
  { guard, stored: { item }, failed }: Diagnosis,
): [problem: string, remedy: string] {
  if (!config.explains) {
    return [
      'its condition failed, or one that the table adds to it',
      'With explain: false the table does not tell which, so read the item to see',
    ];
  }
  const names = [...new Set(failed.map(({ path }) => named(path)))].join(', ');
  if (!item && names) {
    return [
      `there is no item with this key, so its condition failed on ${names}`,
      'Check the key, or create the item first',
    ];
  }
  if (guard === 'kind') return explainOtherKind(failed);
  return [
    `its condition failed${names && ` on ${names}`}`,
    "The error's failed holds the terms, and its item what is stored",
  ];
}

function conflictWords(
  config: TableConfig,
  write: Write,
  { guard, stored: { item } }: Diagnosis,
): [problem: string, remedy: string] {
  if (guard === 'assumption') {
    return [
      'other writers changed it before every attempt, so nothing was written',
      'Try again later, or spread the writes over more items',
    ];
  }
  if (!config.explains) {
    return [
      'it is not there with the expected version, so nothing was written',
      'Read it again and redo your change',
    ];
  }
  if (!item) {
    return [
      'there is no item with this key, so it was deleted or never made',
      write.operation === 'delete' ? 'There is nothing left to delete' : 'To make it anew, use create()',
    ];
  }
  return (
    config.extensions.versionLock?.explainMissingVersion(write) ?? [
      'its version is not the expected one, so nothing was written',
      `Read it again and redo your change${write.operation === 'delete' ? '' : ', or let modify() do that'}`,
    ]
  );
}
