import { DynamoDBDocumentClient, QueryCommand, UpdateCommand } from '@aws-sdk/lib-dynamodb';
import { TableName } from '../tables/fixtures.js';

const withDates = (item) => ({ ...item, placedAt: new Date(item.placedAt), dueAt: new Date(item.dueAt) });

export function open(lowLevel) {
  const client = DynamoDBDocumentClient.from(lowLevel);
  return {
    async query(user) {
      const command = new QueryCommand({
        TableName,
        KeyConditionExpression: 'pk = :pk AND begins_with(sk, :prefix)',
        FilterExpression: '#type = :type',
        ExpressionAttributeNames: { '#type': 'type' },
        ExpressionAttributeValues: { ':pk': `USER#${user}`, ':prefix': 'ORDER#', ':type': 'order' },
      });
      return (await client.send(command)).Items.map(withDates);
    },
    async patch({ user, id }, { status, region, total, dueAt }) {
      const command = new UpdateCommand({
        TableName,
        Key: { pk: `USER#${user}`, sk: `ORDER#${id}` },
        UpdateExpression:
          'SET #status = :status, #region = :region, #total = :total, dueAt = :dueAt, gsi1pk = :gsi1pk ADD version :one',
        ConditionExpression: 'attribute_exists(pk) AND #type = :type',
        ExpressionAttributeNames: {
          '#status': 'status',
          '#region': 'region',
          '#total': 'total',
          '#type': 'type',
        },
        ExpressionAttributeValues: {
          ':status': status,
          ':region': region,
          ':total': total,
          ':dueAt': dueAt.toISOString(),
          ':gsi1pk': `${status}#${region}`,
          ':one': 1,
          ':type': 'order',
        },
        ReturnValues: 'ALL_NEW',
      });
      return withDates((await client.send(command)).Attributes);
    },
  };
}
