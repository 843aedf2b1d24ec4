import type { StreamRecord } from 'dynamodb-xspec/sdk';
import type { Order } from './model.js';
import type { Tables } from './tables.js';

/** The table's stream handler: it sends a receipt when an order's status turns to paid, and ignores all else. */
export const onChange =
  ({ orders }: Tables, sendReceipt: (order: Order) => Promise<void>) =>
  async (event: { readonly Records: readonly StreamRecord[] }): Promise<void> => {
    for (const record of event.Records) {
      const { after, changed } = await orders.fromStream(record);
      if (after?.status === 'paid' && changed('status')) await sendReceipt(after);
    }
  };
