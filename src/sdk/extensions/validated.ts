import { XspecError } from '../../index.js';
import type { Extension, Item } from '../extension.js';

interface Verdict {
  readonly issues?:
    | readonly {
        readonly message: string;
        readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
      }[]
    | undefined;
}

/** The part of the Standard Schema interface that is used here. */
interface StandardSchema {
  readonly '~standard': { readonly validate: (value: unknown) => Verdict | Promise<Verdict> };
}

/**
 * Checks every put and every whole item that is read against a Standard Schema, such as one of Zod, Valibot
 * or ArkType. A failure is `invalid-item`, with the schema's issues as its `cause`. Items are never changed.
 * @example table<User>(client, 'users').key('id').use(validated(userSchema))
 */
export function validated(schema: StandardSchema): Extension {
  if (typeof schema?.['~standard']?.validate !== 'function') {
    throw new XspecError('invalid-value', 'Cannot validate with this schema. Pass a Standard Schema.');
  }

  // The schema's output is not used: a schema that strips unknown keys would lose them from the table.
  async function check(item: Item, verb: string, table: string): Promise<undefined> {
    const { issues } = await schema['~standard'].validate(item);
    if (!issues) return;
    const keys = Array.from(issues[0]?.path ?? [], (step) => (typeof step === 'object' ? step.key : step));
    const path = keys.map((key) => (typeof key === 'number' ? key : String(key)));
    // The issues' own messages may quote values, so they stay out of ours.
    throw new XspecError(
      'invalid-item',
      `Cannot ${verb} an item of ${table}: ${path.join('.') || 'it'} does not fit the schema. See the error's cause.`,
      { path: path.length ? path : undefined, cause: issues },
    );
  }

  return {
    beforeWrite: ({ operation, item, table }) =>
      operation === 'put' ? check(item, 'put', table) : undefined,
    // An error after a write that was made would invite a retry, which would make it twice.
    afterRead: (item, { partial, written, table }) =>
      partial || written ? undefined : check(item, 'read', table),
  };
}
