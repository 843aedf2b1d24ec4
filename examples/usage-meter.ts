// Counts uses by day and feature, with the builder and the SDK alone. The first use of a day makes its maps.
import { type DynamoDBDocumentClient, UpdateCommand } from '@aws-sdk/lib-dynamodb';
import { forParents, forUpdate, N, type UpdateItemExpressionSpec } from 'dynamodb-xspec';

export function usageMeter(client: DynamoDBDocumentClient, TableName: string) {
  return async function count(account: string, day: string, feature: string): Promise<void> {
    const send = (spec: UpdateItemExpressionSpec) =>
      client.send(new UpdateCommand({ TableName, Key: { account }, ...spec }));
    // Segments are taken literally, so a feature may have a dot in its name.
    const use = N(['usage', day, feature]).add(1);
    try {
      await send(forUpdate(use));
    } catch (error) {
      if (!(error instanceof Error) || error.name !== 'ValidationException') throw error;
      for (const spec of forParents(use)) await send(spec);
      await send(forUpdate(use));
    }
  };
}
