// A handler that uses only the builder, with the SDK's own commands.
import {
  type DynamoDBDocumentClient,
  PutCommand,
  QueryCommand,
  ScanCommand,
  UpdateCommand,
} from '@aws-sdk/lib-dynamodb';
import { forPut, forQuery, forScan, forUpdate, paths } from 'dynamodb-xspec';

interface Product {
  shop: string;
  id: string;
  name: string;
  price: number;
  stock: number;
}

export type ProductEvent =
  | { action: 'create'; product: Product }
  | { action: 'sell'; shop: string; id: string; count: number; changes?: { name?: string; price?: number } }
  | { action: 'list'; shop: string; maxPrice: number }
  | { action: 'lowStock'; below: number };

const { N, S, setAll } = paths<Product>();

export const products =
  (client: DynamoDBDocumentClient, TableName: string, log: (spec: object) => void) =>
  async (event: ProductEvent): Promise<unknown> => {
    const request = <Spec extends object>(spec: Spec): Spec & { TableName: string } => {
      log(spec);
      return { TableName, ...spec };
    };
    try {
      switch (event.action) {
        case 'create':
          await client.send(new PutCommand({ ...request(forPut(S('id').notExists())), Item: event.product }));
          return event.product;
        case 'sell': {
          const { shop, id, count, changes = {} } = event;
          const spec = forUpdate([N('stock').add(-count), setAll(changes)], N('stock').ge(count));
          const command = new UpdateCommand({ ...request(spec), Key: { shop, id }, ReturnValues: 'ALL_NEW' });
          return (await client.send(command)).Attributes;
        }
        case 'list': {
          const spec = forQuery(S('shop').eq(event.shop), { filter: N('price').le(event.maxPrice) });
          return (await client.send(new QueryCommand(request(spec)))).Items;
        }
        case 'lowStock': {
          const spec = forScan({ filter: N('stock').lt(event.below), projection: ['name', 'stock'] });
          return (await client.send(new ScanCommand(request(spec)))).Items;
        }
      }
    } catch (error) {
      if ((error as Error).name === 'ConditionalCheckFailedException')
        return 'Refused: the condition does not hold.';
      throw error;
    }
  };
