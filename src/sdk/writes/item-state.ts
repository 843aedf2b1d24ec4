import type { Expired } from '../rules/expiry.js';
import type { WireItem } from '../support/wire/to-wire.js';

/** The item under a write's key, as a read or a refusal has shown it. An expired one counts as missing. */
export type KnownState =
  | { readonly state: 'missing' | 'expired'; readonly item?: undefined }
  | { readonly state: 'live'; readonly item: WireItem };

/** What a write knows of its item. It is `unreadable` after a read that failed. */
export type ItemState =
  KnownState | { readonly state: 'unknown' } | { readonly state: 'unreadable'; readonly error: unknown };

export const UNKNOWN: ItemState = { state: 'unknown' };
export const MISSING: KnownState = { state: 'missing' };

export const isKnown = (stored: ItemState): stored is KnownState =>
  stored.state !== 'unknown' && stored.state !== 'unreadable';

export function knownAs(item: WireItem | undefined, expired: Expired | undefined): KnownState {
  if (!item) return MISSING;
  return expired?.holdsFor(item) ? { state: 'expired' } : { state: 'live', item };
}
