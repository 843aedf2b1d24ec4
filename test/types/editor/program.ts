// An everyday program: a type from Zod, and tables with a converter, composed keys, indexes and extensions.
import * as core from 'dynamodb-xspec';
import * as sdk from 'dynamodb-xspec/sdk';

export const PROGRAM = `import { ${Object.keys(core)} } from 'dynamodb-xspec';
import { ${Object.keys(sdk)}, type Client, type StreamRecord, type TableOf } from 'dynamodb-xspec/sdk';
import type { ConditionalCheckFailedException } from '@aws-sdk/client-dynamodb';
import { z } from 'zod';

interface Order {
  type: 'order'; user: string; id: string; shop: string; status: 'open' | 'paid'; cents: number; placedAt: Date; version: number;
  note?: string; team: string | null; gift: boolean; tags: Set<string>; sizes: Set<number>; keys: Set<Uint8Array>; hash: Uint8Array;
  log: string[]; address: { city: string; zip?: string }; byHour: Record<number, number>; lines: Record<Sku, { count: number }>;
}
type Sku = string & { readonly brand: 'Sku' };
type Parcel = { depot: string; id: string } & ({ state: 'stored'; shelf: number } | { state: 'out'; courier: string });
const userSchema = z.object({ type: z.literal('user'), user: z.string(), name: z.string(), email: z.string(), age: z.number().optional() });
interface User extends z.infer<typeof userSchema> {}

declare const client: Client, order: Order, user: User, sku: Sku, hour: number, text: string, thrown: unknown, record: StreamRecord;
declare const refusal: ConditionalCheckFailedException;
const p = paths<Order>();
const [action, condition, key] = [p.N('cents').add(1), p.S('status').eq('open'), { user: 'ada', id: '1' }];
const [builder, tracker] = [new ExpressionSpecBuilder<Order>(), track(user)];
const start = table<Order>(client, 'app');
const plain = start.key('user', 'id');
const dated = start.convert({ placedAt: isoDate });
const orders = start
  .compose({ pk: 'USER#{user}', sk: 'ORDER#{id}' }).key('pk', 'sk').only('type', 'order')
  .compose({ gsi1pk: 'SHOP#{shop}', gsi1sk: '{status}#{cents:8}' }).index('byShop', 'gsi1pk', 'gsi1sk').index('byNote', 'note')
  .defaults({ type: 'order', status: 'open' }).use(versioned('version'));
const datedOrders = dated
  .compose({ pk: 'USER#{user}', sk: 'ORDER#{id}' }).key('pk', 'sk').only('type', 'order')
  .compose({ gsi1pk: 'SHOP#{shop}', gsi1sk: '{status}#{cents:8}' }).index('byShop', 'gsi1pk', 'gsi1sk').index('byNote', 'note')
  .defaults({ type: 'order', status: 'open' }).use(versioned('version'));
const plainDated = dated.key('user', 'id');
const users = table<User>(client, 'app').compose({ pk: 'USER#{user}', sk: 'PROFILE' }).key('pk', 'sk').only('type', 'user').hideDerived();
const parcels = table<Parcel>(client, 'parcels').key('depot', 'id');
const account = collection({ users, orders });
declare const short: TableOf<Order, typeof key>;
`;
