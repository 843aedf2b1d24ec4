import type { Expired } from '../rules/expiry.js';
import type { WireItem } from '../support/wire/to-wire.js';

/** The item under a write's key, as a read or a refusal has shown it. An expired one counts as missing. */
export type Known =
  | { readonly state: 'missing' | 'expired'; readonly item?: undefined }
  | { readonly state: 'live'; readonly item: WireItem };

/** What a write knows of its item. It is `unreadable` after a read that failed. */
export type Stored =
  Known | { readonly state: 'unknown' } | { readonly state: 'unreadable'; readonly error: unknown };

export const UNKNOWN: Stored = { state: 'unknown' };
export const MISSING: Known = { state: 'missing' };

export const isKnown = (stored: Stored): stored is Known =>
  stored.state !== 'unknown' && stored.state !== 'unreadable';

export function knownAs(item: WireItem | undefined, expired: Expired | undefined): Known {
  if (!item) return MISSING;
  return expired?.holdsFor(item) ? { state: 'expired' } : { state: 'live', item };
}
