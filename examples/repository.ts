// One class for every kind of item that has a tenant and an id.
import { type Actions, attribute, attribute_exists, type Condition, S } from 'dynamodb-xspec';
import { type Client, type Table, table } from 'dynamodb-xspec/sdk';

export interface Entity {
  tenant: string;
  id: string;
  updatedAt?: string;
}

export class Repository<T extends Entity> {
  readonly #items: Table<T, 'tenant' | 'id'>;

  constructor(client: Client, name: string) {
    this.#items = table<T>(client, name).key('tenant', 'id');
  }

  add(item: T): Promise<T> {
    return this.#items.create(item);
  }

  list(tenant: string): Promise<T[]> {
    return this.#items.query({ tenant }).toArray();
  }

  /** Makes the caller's changes to an item that exists, and notes the time. */
  change(key: Pick<T, 'tenant' | 'id'>, actions: Actions<T>, condition?: Condition<T>): Promise<T> {
    const stamp = S('updatedAt').set(new Date().toISOString());
    return this.#items.update(key, [actions, stamp], { condition, mustExist: true });
  }

  set<K extends keyof T & string>(key: Pick<T, 'tenant' | 'id'>, name: K, value: T[K]): Promise<T> {
    return this.change(key, attribute([name]).set(value));
  }

  async remove(key: Pick<T, 'tenant' | 'id'>): Promise<void> {
    await this.#items.delete(key, { condition: attribute_exists('id') });
  }
}
