import { XspecError } from '../../model/error.js';
import { fail, named, sentence } from '../../model/fail.js';
import { describe, isNumberValue, omit } from '../../model/javascript.js';
import type { Segments } from '../../model/segments.js';
import { refuseExtra } from '../../operands/extra.js';
import type { Item } from '../support/item.js';
import type { Extension } from './extension.js';
import { contextOf, type DerivedAttributes, type Traits, withTraits } from './traits.js';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

interface Verdict {
  readonly issues?: readonly Issue[] | undefined;
}

/** The part of the Standard Schema interface that is used here. */
interface StandardSchema {
  readonly '~standard': { readonly validate: (value: unknown) => Verdict | Promise<Verdict> };
}

/**
 * Checks what `put`, `create`, `patch` and `modify` store, and every whole item that is read, against a Standard
 * Schema, such as one of Zod, Valibot or ArkType. A failure is `invalid-item`, with the schema's issues as its `cause`.
 * It sees the stored item, and never changes it.
 * @example table<User>(client, 'users').key('id').use(validated(userSchema))
 */
export function validated(schema: StandardSchema, ...extra: []): Extension {
  refuseExtra('validated', extra, 'Pass one schema; for several kinds of item, pass their union');
  if (typeof schema?.['~standard']?.validate !== 'function') {
    fail(
      'invalid-value',
      `validate with ${describe(schema)}`,
      'Pass a Standard Schema, such as one of Zod, Valibot or ArkType',
    );
  }

  // The schema's output is not used: a schema that strips unknown keys would lose them from the table.
  async function check(
    item: Item,
    verb: 'read' | 'store',
    table: string,
    derived: DerivedAttributes | undefined,
  ): Promise<undefined> {
    const issuesOf = async (each: Item): Promise<Verdict['issues']> =>
      (await schema['~standard'].validate(each)).issues;
    const issues = await issuesOf(derived?.areHidden ? omit(item, derived.names) : item);
    if (!issues) return;
    const shown =
      derived && !derived.areHidden ? derived.names.filter((name) => Object.hasOwn(item, name)) : [];
    const isStrict = shown.length > 0 && !(await issuesOf(omit(item, shown)));
    const path = pathOf(issues[0]);
    // The issues' own messages may quote values, so they stay out of ours.
    const problem = `${verb} an item of ${table}: ${faultOf(issues[0])}${verb === 'store' ? ', so nothing was written' : ''}`;
    const remedy = isStrict
      ? `It would fit without the derived attributes ${shown.join(', ')}, so add hideDerived() to the table`
      : remedyFor(item, issues[0], verb);
    throw new XspecError('invalid-item', sentence(problem, remedy), {
      path: path.length ? path : undefined,
      cause: withoutValuesInJson(issues),
    });
  }

  const validate: Traits['validate'] = (item, table, derived) => check(item, 'store', table, derived);
  return withTraits(
    { name: 'validated()', validate },
    {
      beforeWrite: (write) =>
        write.operation === 'put'
          ? check(write.item, 'store', write.table, contextOf(write)?.derived)
          : undefined,
      // An error after a write that was made would invite a retry, which would make it twice.
      afterRead: (item, read) =>
        read.partial || read.written ? undefined : check(item, 'read', read.table, contextOf(read)?.derived),
    },
  );
}

/** The field that a strict schema does not know. Zod lists it under `keys`, and Valibot and ArkType give its path. */
function unknownFieldOf(issue: Issue | undefined): Segments | undefined {
  const { keys, expected } = Object(issue) as { keys?: unknown; expected?: unknown };
  if (Array.isArray(keys) && typeof keys[0] === 'string') return [...pathOf(issue), keys[0]];
  return expected === 'never' || expected === 'removed' ? pathOf(issue) : undefined;
}

function faultOf(issue: Issue | undefined): string {
  const [path, unknownField] = [pathOf(issue), unknownFieldOf(issue)];
  if (unknownField) return `${named(unknownField)} is not a field of the schema`;
  return `${path.length ? named(path) : 'it'} does not fit the schema`;
}

const pathOf = (issue: Issue | undefined): (string | number)[] =>
  Array.from(issue?.path ?? [], (step) => {
    const key = typeof step === 'object' ? step.key : step;
    return typeof key === 'number' ? key : String(key);
  });

/**
 * Issues may quote stored values. When a logger serializes them as an error's `cause`, they show only their paths.
 */
function withoutValuesInJson(issues: readonly Issue[] & { toJSON?: () => unknown }): readonly Issue[] {
  const own = issues.toJSON?.bind(issues) ?? (() => [...issues]);
  const toJSON = (name: string): unknown =>
    name === 'cause' ? Array.from(issues, (issue) => ({ path: pathOf(issue) })) : own();
  Reflect.defineProperty(issues, 'toJSON', { value: toJSON });
  return issues;
}

const SEE_DETAILS = "The error's key names the item, and its cause holds the schema's issues";

function remedyFor(item: Item, issue: Issue | undefined, verb: 'read' | 'store'): string {
  const found = pathOf(issue).reduce<unknown>(
    (value, segment) => (value as Item | undefined)?.[segment],
    item,
  );
  if (isNumberValue(found)) {
    return "It has more digits than a number holds; to read it as the nearest number, give table() the option numbers: 'rounded'";
  }
  if (typeof found === 'number' && /bigint/i.test(issue?.message ?? '')) {
    return 'A small bigint is read back as a number, so let the schema take both, as z.coerce.bigint() does, and give the attribute the converter { encode: (n) => n, decode: BigInt }';
  }
  if (verb === 'store') return SEE_DETAILS;
  if (unknownFieldOf(issue)) return `A loose schema, such as z.looseObject(), reads it. ${SEE_DETAILS}`;
  return `To repair it, give the right value to patch(); to read it as it is, use a table without validated(). ${SEE_DETAILS}`;
}
