// What DynamoDB would refuse of a transaction as a whole, or would send to the wrong place.

import { fail } from '../../model/fail.js';
import type { MapNode } from '../../model/nodes.js';
import type { Client, TableConfig } from '../definition/config.js';
import { keyId } from '../definition/key-schema.js';
import type { WriteRequest } from '../writes/write-request.js';

/** The item of one action. */
export interface ActionItem {
  readonly config: TableConfig;
  readonly key: MapNode;
  /** Absent for a read. */
  readonly request?: WriteRequest;
  /** Whether the request assumes something about an item that was not read. */
  readonly isAssuming?: boolean;
}

export function checkDistinctItems(targets: readonly ActionItem[]): void {
  const seen = new Map<string, number>();
  for (const [position, { config, key }] of targets.entries()) {
    const id = `${config.name} ${keyId(config, key)}`;
    if (seen.has(id)) {
      fail(
        'invalid-key',
        `use actions ${seen.get(id)} and ${position} on one item of ${config.name}: a transaction takes one action for each item`,
        'Merge them into one, with the check as its condition',
      );
    }
    seen.set(id, position);
  }
}

interface ClientConfig {
  readonly region?: () => Promise<string>;
  readonly endpoint?: () => Promise<object>;
  readonly credentials?: () => Promise<{ readonly accountId?: string }>;
}

async function destinationOf(client: Client): Promise<{ place: string; account: string | undefined }> {
  const { region, endpoint, credentials } = client.config as ClientConfig;
  // A client whose credentials cannot be found names no account. If it is the one that sends, the SDK will say so.
  const identity = await credentials?.().catch(() => undefined);
  return { place: JSON.stringify([await region?.(), await endpoint?.()]), account: identity?.accountId };
}

/**
 * One client sends the whole transaction, so an action for another region or account would go to a local table of the
 * same name.
 */
export async function checkOneDestination(targets: readonly ActionItem[]): Promise<void> {
  const clients = [...new Set(targets.map(({ config }) => config.client))];
  if (clients.length < 2) return;
  const destinations = await Promise.all(clients.map(destinationOf));
  if (new Set(destinations.map(({ place }) => place)).size > 1) {
    fail(
      'invalid-operand',
      'use tables of different regions or endpoints in one transaction',
      'Write to each on its own; only if they are in fact in one place, give them one client',
    );
  }
  if (new Set(destinations.flatMap(({ account }) => account ?? [])).size > 1) {
    fail(
      'invalid-operand',
      'use tables of different accounts in one transaction',
      'Write to each on its own',
    );
  }
}
