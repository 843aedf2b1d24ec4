// The templates of `compose`: text with `{name}` parts. Two different sets of inputs never give the same text.

import { clip, fail, named } from '../../model/fail.js';
import { describe, isNumeric } from '../../model/javascript.js';
import { MAX_DIGITS } from '../../model/values/decimal.js';
import type { Item } from '../support/item.js';
import type { WireItem } from '../support/wire/to-wire.js';
import type { Part, Template } from './config.js';

const PART = /^([^:]+)(?::([1-9]\d?))?$/;
const HALF_A_CHARACTER = /\p{Surrogate}/u;

export function parseTemplate(attribute: string, text: unknown, lowerCase: boolean): Template {
  function refuseTemplate(reason: string, remedy: string): never {
    fail('invalid-value', `compose ${named([attribute])} from ${reason}`, remedy, [attribute]);
  }
  if (typeof text !== 'string' || !text)
    refuseTemplate(describe(text), "Pass a template such as 'USER#{id}'; for a function, use derive()");

  // The pieces alternate between plain text and what stands in braces.
  const [start = '', ...rest] = text.split(/\{([^{}]*)\}/);
  const parts: Part[] = [];
  for (let i = 0; i < rest.length; i += 2) {
    const [inside = '', after = ''] = rest.slice(i, i + 2);
    const [, name, digits] = PART.exec(inside) ?? [];
    if (name === undefined || Number(digits) > MAX_DIGITS) {
      refuseTemplate(
        `the part {${clip(inside)}}`,
        `Write {name}, or {name:8} to pad a whole number to from 1 to ${MAX_DIGITS} digits`,
      );
    }
    if (!after && i + 2 < rest.length) {
      refuseTemplate(
        `a template with no text after {${clip(inside)}}: two keys could be the same`,
        "Put a separator such as '#' between the parts",
      );
    }
    parts.push({ name, width: digits ? Number(digits) : undefined, after });
  }
  if ([start, ...parts.map(({ after }) => after)].some((plain) => /[{}]/.test(plain))) {
    refuseTemplate(
      'a template with a brace that belongs to no part',
      'Close it; for a key that holds braces, use derive()',
    );
  }
  return { attribute, start, parts, lowerCase };
}

export const applyCase = ({ lowerCase }: Template, text: string): string =>
  lowerCase ? text.toLowerCase() : text;

/** The text up to the end of the first `count` parts and what follows them, before `lowerCase` is applied. */
export function fillParts(template: Template, count: number, inputs: Item, isTableKey: boolean): string {
  const { start, parts } = template;
  let text = start;
  for (const [i, part] of parts.entries()) {
    if (i === count) break;
    const value = partText(template, part, inputs[part.name]);
    if (isTableKey && !value)
      refusePart(template, part, 'it is empty', "Pass a value, since it is part of the table's key");
    // The last part ends with the key, and a padded part after its digits, so those two may hold the separator.
    if (i < parts.length - 1 && !part.width) checkEnd(template, part, value);
    text += value + part.after;
  }
  return text;
}

export const fillTemplate = (template: Template, inputs: Item, isTableKey: boolean): string =>
  applyCase(template, fillParts(template, template.parts.length, inputs, isTableKey));

function partText(template: Template, part: Part, value: unknown): string {
  if (part.width) return padded(template, part, part.width, value);
  if (typeof value === 'string') {
    if (!HALF_A_CHARACTER.test(value)) return value;
    refusePart(
      template,
      part,
      'it is not valid Unicode',
      'Check for a string that was cut in the middle of an emoji',
    );
  }
  if (isNumeric(value) || typeof value === 'boolean') return `${value}`;
  return refusePart(
    template,
    part,
    `it is ${describe(value)}`,
    'Pass a string, a number or a boolean; for anything else, use derive()',
  );
}

function padded(template: Template, part: Part, width: number, value: unknown): string {
  const digits = isNumeric(value) ? `${value}` : '';
  if (/^\d+$/.test(digits) && digits.length <= width) return digits.padStart(width, '0');
  return refusePart(
    template,
    part,
    `it is not a whole number from 0 with at most ${width} digits`,
    'Pass such a number, since no other would sort in its place',
  );
}

/**
 * Whether a stored attribute equals its template, filled with the item's string inputs. This runs for every item that
 * is read, so it covers just the usual case. After `false`, the full check has to decide.
 */
export function matchesWithPlainStrings(
  { attribute, start, parts, lowerCase }: Template,
  stored: WireItem,
): boolean {
  if (lowerCase) return false;
  let text = start;
  for (const part of parts) {
    const value = stored[part.name]?.S;
    if (!value || part.width || (part.after && value.includes(part.after.charAt(0)))) return false;
    text += value + part.after;
  }
  return text === stored[attribute]?.S;
}

/** How a part is told from the rest of a stored text. `after` is in the case in which it is stored. */
export interface PartEnd {
  readonly width: number | undefined;
  readonly after: string;
  readonly isLast: boolean;
}

/** The part with which `rest` begins, or `undefined` if the template's text does not follow it. */
export function firstPartOf(rest: string, { width, after, isLast }: PartEnd): string | undefined {
  const end = width ?? (isLast ? rest.length - after.length : rest.indexOf(after));
  return end >= 0 && rest.startsWith(after, end) ? rest.slice(0, end) : undefined;
}

/** The text of each part of a stored attribute, by input. Returns `undefined` if it does not fit the template. */
export function partsOf(template: Template, text: string): Map<string, string> | undefined {
  const start = applyCase(template, template.start);
  if (!text.startsWith(start)) return undefined;
  const parts = new Map<string, string>();
  let rest = text.slice(start.length);
  for (const [i, { name, width, after: given }] of template.parts.entries()) {
    const after = applyCase(template, given);
    const part = firstPartOf(rest, { width, after, isLast: i === template.parts.length - 1 });
    if (part === undefined || (width && !/^\d+$/.test(part))) return undefined;
    parts.set(name, part);
    rest = rest.slice(part.length + after.length);
  }
  return rest ? undefined : parts;
}

/** In `{a}##{b}`, neither `x##y` nor `x#` will do for `a`: the part is taken to end at the first `##`. */
function checkEnd(template: Template, part: Part, value: string): void {
  const own = applyCase(template, value);
  const after = applyCase(template, part.after);
  if ((own + after).indexOf(after) === own.length) return;
  refusePart(
    template,
    part,
    `it runs into the '${clip(part.after)}' that follows it, so two keys could be the same`,
    'Keep that text out of the value, or give the template another separator',
  );
}

function refusePart({ attribute }: Template, { name }: Part, reason: string, remedy: string): never {
  fail('invalid-key', `put ${named([name])} into ${named([attribute])}: ${reason}`, remedy, [name]);
}
