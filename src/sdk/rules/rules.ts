import type { Description } from '../definition/config.js';
import type { Rule } from '../definition/rule.js';
import { derivedRule } from './derived/index.js';
import { expiryRule } from './expiry.js';
import { kindRule } from './kinds.js';

/** The rules of the features that a table uses. An update gets their actions in this order. */
export const rulesFor = (table: Description): Rule[] =>
  [kindRule(table), derivedRule(table), expiryRule(table)].filter((rule) => rule !== undefined);
