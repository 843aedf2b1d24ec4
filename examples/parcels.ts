// A state machine over a union. Each step checks the state that it leaves, so of two racing steps only one is made.
import { attribute_exists, isXspecError } from 'dynamodb-xspec';
import { type Client, table } from 'dynamodb-xspec/sdk';

export type Parcel = { depot: string; id: string } & (
  | { state: 'stored'; shelf: number }
  | { state: 'out'; courier: string }
  | { state: 'delivered'; courier: string; signedBy: string }
);

type Key = Pick<Parcel, 'depot' | 'id'>;

/** Resolves to `undefined` if the parcel is in another state. */
const unlessInOtherState = (step: Promise<Parcel>): Promise<Parcel | undefined> =>
  step.catch((error: unknown) => {
    if (isXspecError(error, 'condition-failed')) return undefined;
    throw error;
  });

export function parcelDesk(client: Client, name: string) {
  const parcels = table<Parcel>(client, name).key('depot', 'id');
  const p = parcels.paths;
  const from = (state: Parcel['state']) => ({ condition: p.S('state').eq(state) });

  return {
    receive: (key: Key, shelf: number) => parcels.create({ ...key, state: 'stored', shelf }),
    handOut: (key: Key, courier: string) =>
      unlessInOtherState(parcels.patch(key, { state: 'out', courier, shelf: null }, from('stored'))),
    takeBack: (key: Key, shelf: number) =>
      unlessInOtherState(
        parcels.update(
          key,
          [p.S('state').set('stored'), p.N('shelf').set(shelf), p.S('courier').remove()],
          from('out'),
        ),
      ),
    deliver: (key: Key, signedBy: string) =>
      unlessInOtherState(parcels.patch(key, { state: 'delivered', signedBy }, from('out'))),
    forget: (key: Key) => parcels.delete(key, { condition: attribute_exists('signedBy') }),
  };
}
