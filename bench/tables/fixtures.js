// The items of the table benchmarks, and a real client that gets canned replies in place of the network.
import { DynamoDBClient } from '@aws-sdk/client-dynamodb';

export const TableName = 'bench';
export const key = { pk: 'org1', sk: 'user1' };

/** Ten attributes, with nested maps, a list and a set. */
export const user = (i) => ({
  pk: 'org1',
  sk: `user${i}`,
  name: `User number ${i}`,
  email: `user${i}@example.com`,
  age: 20 + (i % 50),
  balance: i + 0.25,
  active: i % 2 === 0,
  profile: { city: 'Oslo', zip: 1000 + i, geo: { lat: 59.91, lng: 10.75 } },
  log: ['created', 'verified', `login ${i}`],
  tags: new Set(['staff', `team${i % 7}`]),
});

/** `replies` has the JSON for each operation. The SDK still serializes, signs and parses. `sent` gets the last operation and body. */
export function cannedClient(replies, sent = []) {
  const bodies = new Map(Object.entries(replies).map(([operation, json]) => [operation, Buffer.from(json)]));
  return new DynamoDBClient({
    endpoint: 'http://127.0.0.1:1',
    region: 'local',
    credentials: { accessKeyId: 'dummy', secretAccessKey: 'dummy' },
    defaultsMode: 'standard',
    requestHandler: {
      async handle({ headers, body }) {
        sent[0] = headers['x-amz-target'].split('.')[1];
        sent[1] = body;
        return { response: { statusCode: 200, headers: {}, body: bodies.get(sent[0]) } };
      },
    },
  });
}
