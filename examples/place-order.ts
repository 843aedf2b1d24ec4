import { isXspecError } from 'dynamodb-xspec';
import { type Client, table, transactWrite } from 'dynamodb-xspec/sdk';
import { type Handler, respond } from './http.js';

interface Customer {
  id: string;
  active: boolean;
}
interface Cart {
  id: string;
  product: string;
  count: number;
}
interface Order {
  id: string;
  customer: string;
  product: string;
  count: number;
}
interface Stock {
  id: string;
  left: number;
}

/** One for each action of the transaction, in its order. */
const REFUSALS = [
  'The account is not active.',
  'The order exists already.',
  'Not enough in stock.',
  'The cart has changed.',
];

/** PUT /customers/{customer}/orders/{order}: turns the customer's cart into an order, wholly or not at all. */
export function placeOrder(
  client: Client,
  names: Record<'customers' | 'carts' | 'orders' | 'stock', string>,
): Handler {
  const options = { numbers: 'rounded', mustExist: true } as const;
  const customers = table<Customer>(client, names.customers, options).key('id');
  const carts = table<Cart>(client, names.carts, options).key('id');
  const orders = table<Order>(client, names.orders, options).key('id');
  const stock = table<Stock>(client, names.stock, options).key('id');
  const left = stock.paths.N('left');
  const inCart = carts.paths;

  return async (event) => {
    const { customer = '', order: id = '' } = event.pathParameters ?? {};
    const cart = await carts.get({ id: customer }, { consistentRead: true });
    if (!cart) return respond(404, { error: 'No cart.' });
    const { product, count } = cart;
    const order = { id, customer, product, count };
    try {
      await transactWrite([
        customers.tx.check({ id: customer }, customers.paths.BOOL('active').eq(true)),
        orders.tx.create(order),
        stock.tx.update({ id: product }, left.add(-count), { condition: left.ge(count) }),
        carts.tx.delete(
          { id: customer },
          { condition: inCart.S('product').eq(product).and(inCart.N('count').eq(count)) },
        ),
      ]);
      return respond(201, order);
    } catch (error) {
      if (!isXspecError(error, 'transaction-canceled')) throw error;
      const culprit = error.reasons.findIndex(
        ({ code }) => code === 'ConditionalCheckFailed' || code === 'item-exists',
      );
      return respond(409, { error: REFUSALS[culprit] ?? 'Try again.' });
    }
  };
}
