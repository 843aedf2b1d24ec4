// DynamoDB Local without the SDK in between: several times as fast, and it loses neither digits
// nor a top-level attribute named __proto__, which the SDK's deserializer drops.
import { Agent, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { marshall } from '@aws-sdk/util-dynamodb';
import { marshallSpec } from 'dynamodb-xspec/sdk';
import { Key, TableName } from './dynamo.js';

const agent = new Agent({ keepAlive: true });
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
const base64 = (data) => (typeof data === 'string' ? data : Buffer.from(data).toString('base64'));

const send = (operation, input) => sendRaw(`DynamoDB_20120810.${operation}`, { TableName, ...input });

export async function sendRaw(target, input) {
  const body = JSON.stringify(input, (_, value) => (value instanceof Uint8Array ? base64(value) : value));
  const headers = {
    'content-type': 'application/x-amz-json-1.0',
    'x-amz-target': target,
    authorization:
      'AWS4-HMAC-SHA256 Credential=dummy/20240101/local/dynamodb/aws4_request, SignedHeaders=host, Signature=0',
  };
  const options = { host: '127.0.0.1', port: process.env.XSPEC_LOCAL_PORT, method: 'POST', agent, headers };
  const post = () =>
    new Promise((resolve, reject) => {
      const sent = request(options, resolve);
      // DynamoDB Local closes an idle connection, which goes unnoticed while a long property keeps the process busy.
      sent
        .on('error', (error) =>
          sent.reusedSocket && error.code === 'ECONNRESET' ? resolve(post()) : reject(error),
        )
        .end(body);
    });
  const response = await post();
  const output = await json(response);
  if (output.__type)
    throw Object.assign(new Error(output.Message ?? output.message), { name: output.__type.split('#')[1] });
  return output;
}

/** Written apart from the library's own decimals, which it judges. */
function normalNumber(text) {
  const [mantissa, power = 0] = text.toLowerCase().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  let [digits, exponent] = [BigInt(whole + fraction), Number(power) - fraction.length];
  for (; digits && digits % 10n === 0n; digits /= 10n) exponent++;
  return digits ? `${digits}e${exponent}` : '0';
}

export function normal(attribute) {
  const [[type, data]] = Object.entries(attribute);
  const scalar = { N: normalNumber, B: base64 }[type[0]] ?? String;
  if (type === 'M') return { M: mapValues(data, normal) };
  if (type === 'L') return { L: data.map(normal) };
  if (type === 'NULL' || type === 'BOOL') return attribute;
  return { [type]: Array.isArray(data) ? [...new Set(data.map(scalar))].sort() : scalar(data) };
}

/** Steers around the SDK's trouble with a key named `constructor`, and with big numbers late in a set. */
export function marshalValue(value) {
  if (Array.isArray(value)) return { L: value.map(marshalValue) };
  if (value instanceof Set) {
    const members = [...value].map((member) => Object.entries(marshalValue(member))[0]);
    return {
      [`${members[0][0]}S`]: [
        ...new Map(members.map(([type, data]) => [JSON.stringify(normal({ [type]: data })), data])).values(),
      ],
    };
  }
  if (value && Object.getPrototypeOf(value) === Object.prototype)
    return { M: mapValues(value, marshalValue) };
  return marshall([value])[0];
}

const normalItem = ({ k, ...attributes }) => mapValues(attributes, normal);
/** A request that was written by hand is in DynamoDB's form already. */
const marshalled = (spec) => spec.byHand ?? marshallSpec(spec);
const keyed = (spec) => ({ Key: marshall(Key), ...marshalled(spec) });

/** An item in the form that the functions below resolve to: equal exactly when DynamoDB holds it equal. */
export const canonical = (item) => normalItem(marshalValue(item).M);

export const wire = {
  store: (item) => send('PutItem', { Item: marshalValue({ ...item, ...Key }).M }),
  read: async (spec = {}) => normalItem((await send('GetItem', keyed(spec))).Item),
  update: async (spec) =>
    normalItem((await send('UpdateItem', { ...keyed(spec), ReturnValues: 'ALL_NEW' })).Attributes),
  /** Whether the stored item passes a scan's filter. */
  finds: async (spec) => (await send('Scan', marshalled(spec))).Count === 1,
};
