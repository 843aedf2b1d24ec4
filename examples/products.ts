// A handler that uses only the builder, with the SDK's own commands.
import {
  type DynamoDBDocumentClient,
  PutCommand,
  QueryCommand,
  ScanCommand,
  UpdateCommand,
} from '@aws-sdk/lib-dynamodb';
import { ExpressionSpecBuilder, paths } from 'dynamodb-xspec';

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
    const builder = new ExpressionSpecBuilder<Product>();
    const request = <Spec extends object>(spec: Spec): Spec & { TableName: string } => {
      log(spec);
      return { TableName, ...spec };
    };
    try {
      switch (event.action) {
        case 'create':
          builder.withCondition(S('id').notExists());
          await client.send(new PutCommand({ ...request(builder.buildForPut()), Item: event.product }));
          return event.product;
        case 'sell': {
          const { shop, id, count, changes = {} } = event;
          builder.addUpdate(N('stock').add(-count), setAll(changes)).withCondition(N('stock').ge(count));
          const command = new UpdateCommand({
            ...request(builder.buildForUpdate()),
            Key: { shop, id },
            ReturnValues: 'ALL_NEW',
          });
          return (await client.send(command)).Attributes;
        }
        case 'list':
          builder.withKeyCondition(S('shop').eq(event.shop)).withCondition(N('price').le(event.maxPrice));
          return (await client.send(new QueryCommand(request(builder.buildForQuery())))).Items;
        case 'lowStock':
          builder.withCondition(N('stock').lt(event.below)).addProjections('name', 'stock');
          return (await client.send(new ScanCommand(request(builder.buildForScan())))).Items;
      }
    } catch (error) {
      if ((error as Error).name === 'ConditionalCheckFailedException')
        return 'Refused: the condition does not hold.';
      throw error;
    }
  };
