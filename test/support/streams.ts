// DynamoDB Local's own stream. Its JSON is the form in which Lambda delivers records, binaries in base64.
import { UpdateTableCommand } from '@aws-sdk/client-dynamodb';
import { client } from './dynamo.js';
import { sendRaw } from './wire.js';

const streams = (operation, input) => sendRaw(`DynamoDBStreams_20120810.${operation}`, input);

/** Turns a table's stream on. Resolves to a function that gives the records since its last call. */
export async function openStream(TableName, StreamViewType = 'NEW_AND_OLD_IMAGES') {
  const StreamSpecification = { StreamEnabled: true, StreamViewType };
  const { TableDescription } = await client.send(new UpdateTableCommand({ TableName, StreamSpecification }));
  const StreamArn = TableDescription.LatestStreamArn;
  const [{ ShardId }] = (await streams('DescribeStream', { StreamArn })).StreamDescription.Shards;
  let { ShardIterator } = await streams('GetShardIterator', {
    StreamArn,
    ShardId,
    ShardIteratorType: 'TRIM_HORIZON',
  });
  return async () => {
    const { Records, NextShardIterator } = await streams('GetRecords', { ShardIterator });
    ShardIterator = NextShardIterator;
    return Records;
  };
}
