// Every message of the library, so that they can be read together. A place that throws and has no row here fails the last test.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import * as x from 'dynamodb-xspec';
import {
  collection,
  epochSeconds,
  isoDate,
  marshallSpec,
  table,
  timestamps,
  transactWrite,
  validated,
  versioned,
} from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { z } from 'zod';
import { createTable, newClient } from './support/dynamo.js';
import { builder, conditionSpec, nest, times, updateSpec } from './support/expect.js';
import { eagerRetries, faults, startProxy } from './support/proxy.js';

const { attribute, B, L, M, N, S, SS } = x;
const a = S('a').exists();
const pk = S('pk').eq('secret');
const query = (condition) => builder().withKeyCondition(condition).buildForQuery();
const longNames = (letter, count) => times(count, (i) => [`${letter}${i}`.padEnd(65_000, '-')]);
const cycle = {};
cycle.self = cycle;

// DynamoDB Local keeps a database for each region.
const client = newClient({ region: 'messages' });
await createTable(['pk', 'sk'], { byEmail: { partition: ['email'], sort: ['name'] } }, 'users', client);
const keyed = (from) => table(from, 'users').key('pk', 'sk');
const users = keyed(client).index('byEmail', 'email', undefined, { holds: [] });
const halfDeclared = keyed(client).index('byEmail', 'email');
const locked = users.use(versioned('v'));
const dated = table(client, 'users').convert({ at: isoDate }).key('pk', 'sk');
const [key, missing] = ['secret', 'secret too'].map((sk) => ({ pk: 'secret', sk }));
const stored = await locked.put({ ...key, name: 'secret', email: 'secret' });
const same = { encode: (item) => item, decode: (item) => item };
const broken = { ...same, decode: (item) => item.missing.field };

const mapped = { pk: 'secret', sk: 'mapped' };
await users.put({
  ...mapped,
  type: 'user',
  lines: [{ sku: 'secret', hidden: 1 }],
  json: '{"at":1,"hidden":1}',
});
const embedding = { pk: 'secret', sk: 'embedding' };
await users.put({ ...embedding, g: 'secret' });
const templated = (sk, type) => table(client, 'users').compose({ sk }).key('pk', 'sk').only('type', type);
const converting = (converters) => table(client, 'users').convert(converters).key('pk', 'sk');
const decoding = (decode, from = users) =>
  from.codec({ ...same, decode: (item) => ({ ...item, ...decode(item) }) });
const dateInJson = { encode: JSON.stringify, decode: (text) => ({ ...JSON.parse(text), at: new Date(0) }) };

const composed = table(client, 'users')
  .derive('pk', ['user'], ({ user }) => user)
  .key('pk', 'sk');

const through = (config) => keyed(newClient(config));
const ofAccount = (accountId) =>
  through({ credentials: { accessKeyId: 'dummy', secretAccessKey: 'dummy', accountId } });
const answering = (reply) => keyed({ config: {}, send: async () => reply });
const proxy = await startProxy();
function failing(fault) {
  proxy.otherwise = fault;
  return keyed(proxy.client({ retryStrategy: eagerRetries(2) }));
}

// biome-ignore format: a call on one line, and its message on the next
const MESSAGES = [
  // Paths
  [() => S(7),
    "invalid-path: Cannot use a number as a path. Write text such as 'a.b[2]', or ['a', 'b', 2]."],
  [() => S('a[x]'),
    "invalid-path: Cannot read the path 'a[x]': it needs a name on both sides of each dot, and only digits in brackets. Write it as 'a.b[2]', or pass segments such as ['a', 'x[y]'], which are taken literally."],
  [() => S('a.'.repeat(2e6)),
    "limit-exceeded: Cannot use a path of 4,000,000 characters: DynamoDB allows 32 names of 65,535 bytes. Check that this is a path, and not a value."],
  [() => S(times(33, () => 'a')),
    "limit-exceeded: Cannot use the path a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a: DynamoDB allows 32 levels. Nest less deeply."],
  [() => S([0]),
    "invalid-path: Cannot start a path with a number. Start it with an attribute's name."],
  [() => S(['a', -1]),
    "invalid-path: Cannot use -1 as an index in a[-1]. Pass a whole number from 0 to 2,147,483,647, or a string for a name."],
  [() => S(['a', '']),
    "invalid-path: Cannot use an empty string as a name in a[\"\"]. Pass a string of 1 to 65,535 bytes."],

  // Values
  [() => N('n').set(Number.NaN),
    "invalid-value: Cannot use NaN for n. DynamoDB has only finite numbers, so check the calculation that gave it."],
  [() => N('n').set(2 ** 53),
    "invalid-value: Cannot use a number past 2^53 for n. It may have lost digits already, so pass a bigint or a NumberValue."],
  [() => N('n').set(NumberValue.from('secret')),
    "invalid-value: Cannot use a NumberValue whose text is not a number for n. Give it digits, such as '12.5'."],
  [() => N('n').set(10n ** 38n + 1n),
    "invalid-value: Cannot use a number of 39 digits for n. DynamoDB holds 38, so round it, or store it as a string."],
  [() => N('n').set(1e-131),
    "invalid-value: Cannot use a number whose exponent is out of range for n. Pass 0, or a size from 1e-130 to just under 1e126."],
  [() => S('a').set(undefined),
    "invalid-value: Cannot use undefined for a. Pass a value; to take the attribute away use remove(), and to test for its absence notExists()."],
  [() => L('l').set([undefined]),
    "invalid-value: Cannot use undefined for l[0]. Filter it out of the list, or pass null."],
  [() => S('a').set(null),
    "invalid-value: Cannot use null for a, where a string is needed. To take the attribute away use remove(), and to store or compare null use NULL(path)."],
  [() => S('a').set(1),
    "invalid-value: Cannot use a number for a, where a string is needed. Pass a string, or use N(path) for an attribute of that type."],
  [() => S('a').set(Promise.resolve('secret')),
    "invalid-value: Cannot use a Promise for a. Put await before it."],
  [() => B('a').set(new ArrayBuffer(1)),
    "invalid-value: Cannot use an instance of ArrayBuffer for a. Pass its bytes as a Uint8Array."],
  [() => N('price').set(new (class Decimal { toFixed() {} })()),
    "invalid-value: Cannot use an instance of Decimal for price. Pass its digits as NumberValue.from(value.toString())."],
  [() => M('m').set(new (class Point { x = 1 })()),
    "invalid-value: Cannot use an instance of Point for m. Pass plain data, such as { ...value }."],
  [() => attribute('a').set(new Float32Array(1)),
    "invalid-value: Cannot use an instance of Float32Array for a. Pass its numbers as Array.from(value)."],
  [() => attribute('a').set(new Blob(['secret'])),
    "invalid-value: Cannot use an instance of Blob for a. Pass its bytes, as in new Uint8Array(await value.arrayBuffer())."],
  [() => attribute('a').set(new URL('https://example.com/secret')),
    "invalid-value: Cannot use an instance of URL for a. Pass its content, such as its text."],
  [() => N('expiresAt').set(new Date()),
    "invalid-value: Cannot use an instance of Date for expiresAt. Pass date.toISOString(), a number, or its converter's encode(date); a TTL takes seconds, Math.floor(date.getTime() / 1000)."],
  [() => M('m').set({ a: S('b') }),
    "invalid-value: Cannot use an operand for m.a. Pass plain data here, and give the nested path an action of its own."],
  [() => M('m').set({ a: () => {} }),
    "invalid-value: Cannot use a function for m.a. Pass plain data, such as a string, a number or a plain object."],
  [() => M('m').set(cycle),
    "invalid-value: Cannot use m.self: it leads back to an object that holds it. Remove the cycle."],
  [() => M('m').set(nest(33)),
    "limit-exceeded: Cannot nest a value as deeply as m.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a: DynamoDB allows 32 levels. Flatten it, or store it as a JSON string."],
  [() => L('l').set(['x'.repeat(2e6)]),
    "limit-exceeded: Cannot use this much data: it has reached 2,000,004 bytes at l[0], and an item holds 400 KB. Split it over several items, or keep it in S3."],
  [() => SS('tags').eq([]),
    "invalid-value: Cannot use an empty set for tags: DynamoDB has none. Take the attribute away with remove(), or test for its absence with notExists()."],
  [() => SS('tags').set('secret', 1),
    "invalid-value: Cannot mix a string and a number in the set tags. Give its members one type, or use an array."],
  [() => attribute('tags').set(new Set([{}])),
    "invalid-value: Cannot put a plain object into the set tags: a set holds strings, numbers or binaries. Use an array for anything else."],
  [() => x.setAll([1]),
    "invalid-value: Cannot use an array in setAll(). Pass a plain object or a Map, with a key for each attribute."],
  [() => x.setAll({ small: 1, blob: 'x'.repeat(500_000) }),
    "limit-exceeded: Cannot store 500,011 bytes in an item, which holds 409,600: the largest attribute is blob, with 500,000 bytes. Split it over several items, compress it, or keep it in S3."],

  // The grammar
  [() => attribute('a').lt(true),
    "invalid-operand: Cannot use < on a boolean for a. Only strings, numbers and binaries have an order."],
  [() => N('a').eq(N('a')),
    "invalid-operand: Cannot use a on both sides of =, which DynamoDB refuses. Pass a value or another attribute."],
  [() => x.or(...times(200, () => a)),
    "limit-exceeded: Cannot put over 300 operators and functions into one expression. Use in() in place of a chain of or(), or split the request."],
  [() => N('a').eq(N('b').plus(1)),
    "invalid-operand: Cannot use + in a condition on a: DynamoDB has it only in updates. Compare the attribute itself, with a value that you work out beforehand."],
  [() => attribute('a').eq(nest(32)),
    "limit-exceeded: Cannot compare a with a value 32 levels deep: a condition allows 31. Compare a path inside it."],
  [() => S('a').hasType('STRING'),
    "invalid-operand: Cannot test a for a type that DynamoDB does not have. Pass one of S, N, B, SS, NS, BS, L, M, BOOL, NULL."],
  [() => attribute('a').between(1, 'secret'),
    "invalid-operand: Cannot look for a between a number and a string. Give both bounds one type."],
  [() => S('a').between('secret2', 'secret1'),
    "invalid-operand: Cannot look for a between bounds of which the first is the higher. Pass the lower bound first."],
  [() => S('a').in([]),
    "empty-expression: Cannot look for a in an empty list. That would always be false, so handle the empty case in your own code."],
  [() => N('a').plus(1).plus(1),
    "invalid-operand: Cannot use + inside + for a: DynamoDB nests only if_not_exists. Work out that part beforehand, or send two updates."],
  [() => S('a').size().size(),
    "invalid-operand: Cannot take the size of size for a. Call size() on the attribute itself."],
  [() => x.minus(10n ** 30n, 1e-30),
    "invalid-value: Cannot use - on these two numbers: the result needs over 38 digits, or is out of range. Round them first."],
  [() => N('a').set(S('s').size()),
    "invalid-operand: Cannot set a to a size: DynamoDB has size only in conditions. Read the item and count, or keep a counter beside it."],
  [() => M('a.b').set(nest(31)),
    "limit-exceeded: Cannot set a.b to this value: together they have 33 levels, and DynamoDB allows 32. Flatten it, or store it as a JSON string."],
  [() => N('a').add(N('b')),
    "invalid-operand: Cannot use an operand in the ADD of a: DynamoDB takes only a value there. Pass a value; to add one number attribute to another, write a.set(a.plus(b))."],
  [() => N('a').plus(1).remove(),
    "invalid-operand: Cannot use the result of + where the path of a is needed. Use the attribute itself."],
  [() => L('l').delete('secret'),
    "invalid-operand: Cannot use delete() on l, which is not declared as a set. To drop an element from a list, remove it by its index, as in remove('list[2]'), or set the filtered list."],
  [() => x.parseUpdate('SET n = if_not_exists(n, :null) + :one', { ExpressionAttributeValues: { ':null': null, ':one': 1 } }),
    "invalid-operand: Cannot use + on null, the fallback of if_not_exists, for n. Pass numbers; DynamoDB cannot join strings."],
  [() => M('a.b').setIfNotExists(nest(31)),
    "limit-exceeded: Cannot set a.b to this fallback: together they have 33 levels, and DynamoDB allows 32. Flatten it, or store it as a JSON string."],

  // Arguments
  [() => SS('tags').remove('secret'),
    "invalid-operand: Cannot use the extra argument of remove(), which would be ignored. It erases the whole set; to take members out, use delete(member)."],
  [() => S('a').exists(false),
    "invalid-operand: Cannot use the extra argument of exists(), which would be ignored. It takes none; for the opposite, use notExists()."],
  [() => S('a').eq('secret', 'other'),
    "invalid-operand: Cannot use the extra argument of eq(), which would be ignored. To match any of several values, use in()."],
  [() => x.remove('a', 'b'),
    "invalid-operand: Cannot use the extra argument of remove(), which would be ignored. Call it once for each path, as in paths.map(remove)."],
  [() => builder().withCondition(a, a),
    "invalid-operand: Cannot use the extra argument of withCondition(), which would be ignored. Join the conditions with and(a, b) or or(a, b)."],
  [() => builder().addUpdate({ name: 'secret' }),
    "invalid-operand: Cannot use a plain object as an action. To write its attributes, pass setAll(object)."],
  [() => builder().withCondition(false),
    "invalid-operand: Cannot use false as a condition. For an optional condition, write a ternary: test ? condition : undefined."],
  [() => builder().withCondition([a]),
    "invalid-operand: Cannot use an array as a condition. Join its conditions with and(...list) or or(...list)."],
  [() => builder().withCondition('a = :secret'),
    "invalid-operand: Cannot use a string as a condition. To read the text of a condition, pass parseCondition(text, maps)."],
  [() => builder().withCondition(S('a')),
    "invalid-operand: Cannot use an operand as a condition. Say what must hold of it, as in eq(value) or exists()."],
  [() => x.or(),
    "empty-expression: Cannot use or() on no conditions. That would always be false, so handle the empty case in your own code."],

  // The builder
  [() => ({ ...builder() }),
    "invalid-operand: Cannot use a builder in place of its spec, since its expressions would be lost. To send or compare it, call buildForUpdate() or another of its build methods first."],
  [() => builder().buildForUpdate(),
    "empty-expression: Cannot build an update without an action. Add one, or skip the request if there may be none."],
  [() => builder().buildForConditionCheck(),
    "empty-expression: Cannot build a condition check without a condition. Add one, or leave the check out."],
  [() => builder().addUpdate(x.remove('a')).buildForPut(),
    "unused-part: Cannot use buildForPut() on a builder with an action: that request carries only a condition. Use another build method, or a builder for each request."],
  [() => updateSpec(N('a').set(1), N('a').add(1)),
    "overlapping-paths: Cannot update a: it is written twice in one request. Keep one action for it, or let track() fold them into one."],
  [() => updateSpec(x.remove('profile'), S('profile.city').set('secret')),
    "overlapping-paths: Cannot update both profile and profile.city in one request. Put city into the value of profile, or send two updates."],
  [() => updateSpec(x.remove('l[0]'), x.remove('l.x')),
    "overlapping-paths: Cannot update both l[0] and l.x: l is not both a list and a map. Use indexes for a list, and names for a map."],
  [() => updateSpec(S('blob').set('x'.repeat(500_000)), N('n').set(1)),
    "limit-exceeded: Cannot store 500,009 bytes in an item, which holds 409,600: the largest attribute is blob, with 500,000 bytes. Split it over several items, compress it, or keep it in S3."],
  [() => updateSpec(times(900, (i) => x.remove(`a${i}`))),
    "limit-exceeded: Cannot build this update: its text is longer than the 4,096 bytes that DynamoDB allows. Name a whole map in place of its entries, or split the request."],
  [() => conditionSpec(S('a').in(times(3, (i) => `${i}`.repeat(380_000)))),
    "limit-exceeded: Cannot build this condition: its names and values, counted at every use, pass the 1 MB that DynamoDB allows. Use fewer or shorter ones, or split the request."],
  [() => builder().withKeyCondition(S(longNames('k', 1)[0]).eq('x')).withCondition(x.and(...longNames('f', 16).map(x.attribute_exists))).addProjections(...longNames('p', 16)).buildForQuery(),
    "limit-exceeded: Cannot send 2,145,001 bytes of names and values in one request: DynamoDB allows 2,097,152. Use shorter ones, or split the request."],
  [() => builder().withCondition(x.or(...times(51, (i) => N('n').eq(i)))).buildForSearchVectors(),
    "limit-exceeded: Cannot put 51 conditions into a vector search: DynamoDB allows 50. Use in() in place of a chain of or()."],
  [() => x.forScan(a),
    "invalid-operand: Cannot use a condition as the options of forScan(). Pass { filter, projection }, and put any other field into the command."],
  [() => x.forScan({ limit: 1 }),
    "unused-part: Cannot use the option limit in forScan(). Pass { filter, projection }, and put any other field into the command."],

  // Key conditions
  [() => query(pk.and(S('sk').gt('a'), S('sk').lt('b'))),
    "invalid-key-condition: Cannot use sk twice in a key condition. Use between(low, high) if both ends belong to it, or else a range such as { ge, lt } in the object of a table's query."],
  [() => query(pk.and(S('sk').gt('a'), S('other').lt('b'))),
    "invalid-key-condition: Cannot use ranges on both sk and other in a key condition. Keep the range on the sort key, and move the other to the filter."],
  [() => query(x.and(...times(9, (i) => S(`a${i}`).eq('x')))),
    "invalid-key-condition: Cannot use over 8 attributes in a key condition, which no key has. Move those that are not keys to the filter."],
  [() => query(S('pk').gt('a')),
    "invalid-key-condition: Cannot query with only a range on pk: a key condition needs eq on the partition key. Add that, or scan with a filter."],
  [() => query(S('pk').in('a', 'b')),
    "invalid-key-condition: Cannot use IN on pk in a key condition: a query reads one range of one partition. Send a query for each alternative, or use batchGet for whole keys."],
  [() => query(pk.and(S('sk').ne('secret'))),
    "invalid-key-condition: Cannot use <> on sk in a key condition. Use eq, lt, le, gt, ge, between or beginsWith on a key, and the filter for other attributes."],
  [() => query(S('pk').size().eq(1)),
    "invalid-key-condition: Cannot use a size in place of the key in a key condition. Name the key attribute itself."],
  [() => query(S('a.b').eq('secret')),
    "invalid-key-condition: Cannot use a.b in a key condition: a key is a top-level attribute. Move it to the filter; if the key's name holds a dot, pass it in segments, as in S(['a.b'])."],
  [() => query(S('pk').eq(S('sk'))),
    "invalid-key-condition: Cannot compare the key pk with another attribute. Pass a value."],
  [() => query(x.BOOL('pk').eq(true)),
    "invalid-key-condition: Cannot compare the key pk with a boolean: a key is a string, a number or a binary. If it is not a key, move it to the filter."],
  [() => query(pk.and(S('sk').beginsWith(''))),
    "invalid-key-condition: Cannot compare the key sk with an empty value, which no key has. An empty prefix matches everything, so leave this term out."],
  [() => query(S('pk').eq('')),
    "invalid-key-condition: Cannot compare the key pk with an empty value, which no key has. Pass a value that is not empty."],
  [() => builder().withKeyCondition(pk).withCondition(S('pk').exists()).buildForQuery(),
    "invalid-key-condition: Cannot filter a query on pk, which is one of its keys. Test it in the key condition, or filter the results in your own code."],

  // Parsing
  [() => x.parseCondition(undefined),
    "invalid-value: Cannot parse undefined. Pass the text of an expression, as a string."],
  [() => x.parseCondition('a'.repeat(5000)),
    "limit-exceeded: Cannot parse an expression of 5,000 characters: DynamoDB allows 4,096. Shorten it, or split the request."],
  [() => x.parseCondition('('.repeat(500)),
    "syntax: Cannot parse position 400: parentheses nest over 400 deep. Remove the redundant ones."],
  [() => x.parseCondition('a = "secret"'),
    "syntax: Cannot parse position 4: expected a path or a value placeholder, found \"\\\"\". Put the value in ExpressionAttributeValues, and write a placeholder such as :value."],
  [() => x.parseCondition('a = :v'),
    "syntax: Cannot parse position 4: :v is not defined. Add it to ExpressionAttributeValues."],
  [() => x.parseCondition('#n = a', { ExpressionAttributeNames: { '#n': 1 } }),
    "syntax: Cannot parse position 0: #n is a number. Define it as the attribute's name, in a string."],
  [() => x.parseCondition('SIZE(a) = b'),
    "syntax: Cannot parse position 0: SIZE is not a function. Write size, in lower case."],
  [() => x.parseCondition('ends_with(a, b)'),
    "syntax: Cannot parse position 0: ends_with is not a function that gives a value. Use size, if_not_exists, list_append, or for a condition attribute_exists, attribute_not_exists, attribute_type, begins_with, contains."],
  [() => x.parseCondition('attribute_exists(size(a))'),
    "syntax: Cannot parse position 17: expected a path in attribute_exists. Name an attribute."],
  [() => x.parseUpdate('REMOVE a REMOVE b'),
    "syntax: Cannot parse position 9: REMOVE stands twice. List its actions in one clause, separated by commas."],
  [() => x.parseUpdate('SET a = b + c + d'),
    "syntax: Cannot parse position 14: an action takes one + or -. Work out the rest beforehand."],
  [() => x.parseSpec(null),
    "invalid-value: Cannot parse null. Pass a spec, or the input of a document-client command."],
  [() => x.parseSpec({ input: {} }),
    "invalid-value: Cannot parse an object that keeps its expressions under input. Pass one request's own fields, such as command.input."],
  [() => builder().withCondition(S('a').beginsWith('secret')).buildForSearchVectors(),
    "invalid-operand: Cannot use begins_with on a in a vector search. Use a comparison, in, between, exists or notExists."],
  [() => builder().withCondition(S('a.b').eq('secret')).buildForSearchVectors(),
    "invalid-operand: Cannot use = on a.b in a vector search. Compare a top-level attribute, on the left, with values."],
  [() => builder().withCondition(S('a').lt('secret')).buildForSearchVectors(),
    "invalid-operand: Cannot use a vector search's < on a string for a. Pass a number."],
  [() => x.parseSpec({ Expected: {} }),
    "unused-part: Cannot read the legacy parameter Expected. Write it as ConditionExpression, or add it to the builder yourself."],
  [() => x.parseSpec({ SearchExpression: 'a = b' }),
    "unused-part: Cannot read SearchExpression, which a builder does not hold. Pass only UpdateExpression, ConditionExpression, KeyConditionExpression, FilterExpression, SearchConditionExpression, ProjectionExpression."],
  [() => x.parseSpec({ ConditionExpression: 'a = b', FilterExpression: 'a = b' }),
    "unused-part: Cannot hold both a ConditionExpression and a FilterExpression. No request takes both, so remove one."],
  [() => x.parseSpec(marshallSpec(updateSpec(S('a').set('secret')))),
    "invalid-value: Cannot use values that are marshalled already: each would be taken for a map. Pass the spec as it was built, or unmarshall its ExpressionAttributeValues first."],
  [() => marshallSpec(a),
    "invalid-value: Cannot marshall a condition. Pass a spec, which a builder's build methods give."],

  // Evaluating and tracking
  [() => x.matches(a, 'secret'),
    "invalid-item: Cannot use a string as an item. Pass a plain object of attributes."],
  [() => x.project('a', {}),
    "invalid-path: Cannot use a string as a projection. Pass an array of paths, such as ['id', 'name']."],
  [() => x.project([], {}),
    "empty-expression: Cannot use an empty projection. Name a path, or leave the projection out to read everything."],
  [() => x.applyUpdate(S('m.a').set('secret'), {}),
    "invalid-update: Cannot update inside m: it is missing, and a map is needed. Set it to a map first."],
  [() => x.applyUpdate(N('a').set(N('b')), {}),
    "invalid-update: Cannot read b in an update: it is missing. Give it a fallback with ifNotExists()."],
  [() => x.applyUpdate(N('a').add(1), { a: 'secret' }),
    "invalid-update: Cannot use ADD on a string and a number for a. Use the operand of the stored type, or replace the attribute with set()."],
  [() => x.applyUpdate(N('a').add(1e-30), { a: 10n ** 30n }),
    "invalid-update: Cannot use ADD for a: the result needs over 38 digits, or is out of range. Round the amount, or set the rounded result."],
  [() => x.applyUpdate(N('a').add(0.5), { a: 2n ** 60n }),
    "invalid-value: Cannot give the result for a: it is past 2^53 and has a fraction, which no number or bigint holds. Pass one of the operands as a NumberValue."],
  [() => x.applyUpdate(S('copy').set(S('a')), { a: 'x'.repeat(300_000) }),
    "invalid-update: Cannot store 600,005 bytes in an item, which holds 409,600: the largest attribute is a, with 300,000 bytes. Split it over several items, compress it, or keep it in S3."],
  [() => x.applyUpdate(M('m.copy').set(M('deep')), { m: {}, deep: nest(31) }),
    "invalid-update: Cannot make the item 33 levels deep: DynamoDB allows 32. Copy the value to a path nearer the top."],
  [() => x.track({}).update(SS('tags').append('a'), SS('tags').delete('b')),
    "overlapping-paths: Cannot fold this change to tags and the earlier ones into one update: the result would depend on what is stored. Save the earlier ones first, or set the whole attribute."],
  [() => x.track({}).update(times(1025, (i) => x.remove(`a${i}`))),
    "limit-exceeded: Cannot track over 1,024 actions, which no update can hold. Save the changes in parts."],

  // Describing a table
  [() => table(undefined, 'users'),
    "invalid-value: Cannot use undefined as a client. Pass a DynamoDBClient or a document client."],
  [() => table(client, undefined),
    "invalid-value: Cannot use undefined as a table's name. Pass its name or ARN; if that comes from the environment, check that it is set."],
  [() => table(client, 'users').key('a', 'a'),
    "invalid-key: Cannot name an attribute twice in the key of the table. Name each key attribute once."],
  [() => users.index('wide', ['a', 'b', 'c', 'd', 'e']),
    "invalid-key: Cannot give the index wide 5 partition and 0 sort attributes. Name a partition key, and at most 4 of each."],
  [() => users.index(undefined, 'a'),
    "invalid-value: Cannot use undefined as an index's name. Pass its name first, as in index('byEmail', 'email')."],
  [() => users.use(versioned),
    "invalid-value: Cannot use a function as an extension. Pass an object with beforeWrite or afterRead, such as versioned('version')."],
  [() => users.codec({}),
    "invalid-value: Cannot use a plain object as a codec. Pass an object with the functions encode and decode."],
  [() => users.codec(same).codec(same),
    "invalid-value: Cannot give a table a second codec. Do both steps in one, or start from the table without a codec."],
  [() => users.only('type'),
    "empty-expression: Cannot narrow a table to no value of type. Name at least one, as in only('type', 'user')."],
  [() => users.only('type', ['user']),
    "invalid-value: Cannot tell kinds of item by a list in type. Pass the values one by one, as in only('type', 'user', 'admin')."],
  [() => validated({}),
    "invalid-value: Cannot validate with a plain object. Pass a Standard Schema, such as one of Zod, Valibot or ArkType."],
  [() => table(client, 'users').convert(isoDate.encode),
    "invalid-value: Cannot use a function in convert(). Pass converters by path, as in { createdAt: isoDate }."],
  [() => table(client, 'users').convert({ 'logins[0]': isoDate }),
    "invalid-path: Cannot convert logins[0], which is inside a list. Give the whole list a converter."],
  [() => table(client, 'users').convert({ at: Date }),
    "invalid-value: Cannot convert at with a function. Pass an object with encode and decode, such as isoDate."],
  [() => table(client, 'users').convert({ m: isoDate, 'm.at': isoDate }),
    "overlapping-paths: Cannot convert both m and m.at. Let the outer converter handle what is inside."],
  [() => isoDate.encode('secret'),
    "invalid-value: Cannot convert a string to a stored date. Pass a valid Date, such as new Date(text)."],
  [() => isoDate.decode('secret'),
    "invalid-value: Cannot read a string as a date. Store ISO 8601 text, or use another converter."],
  [() => epochSeconds.decode(1_767_225_600_000),
    "invalid-value: Cannot take this number for seconds since 1970: it lies past the year 10000, and so looks like milliseconds. Store seconds, and keep milliseconds in an attribute with another converter; for \"never\", use the year 9999."],
  [() => users.expiring('ttl', { now: Date.now }).get(key),
    "invalid-value: Cannot use a number as the time in expiring(). Let now return a valid Date."],
  [() => users.defaults('secret'),
    "invalid-value: Cannot use a string in defaults(). Pass values or functions by attribute, as in { status: 'open' }."],
  [() => locked.defaults({ v: 1 }),
    "overlapping-paths: Cannot give v a default: the table works that attribute out itself. Leave it out of defaults()."],
  [() => collection({ users }),
    "invalid-value: Cannot make a collection with users, which is not a table of one kind. Pass a table with key() and only(), as in only('type', 'user')."],

  // Options
  [() => users.put(key, a),
    "unused-part: Cannot use a condition as the options of put(). Pass one object with any of condition, returnValues, signal."],
  [() => users.put(key, { conditon: a }),
    "unused-part: Cannot use the option conditon in put(). Its options are condition, returnValues, signal."],
  [() => users.scan({ limit: '10' }).page(),
    "invalid-value: Cannot use a string for the option limit. Pass a whole number from 1 to 2,147,483,646."],
  [() => users.scan({ segments: 2, segment: 2 }).page(),
    "invalid-value: Cannot read segment 2 of 2. Pass segments for their number, and a segment from 0 to one less than that."],

  // Derived attributes
  [() => users.derive('a', 'b', String),
    "invalid-value: Cannot derive an attribute from a string with a function. Pass its name, an array of inputs and a function, as in derive('pk', ['id'], ({ id }) => id)."],
  [() => users.derive('pk', [], String),
    "invalid-key: Cannot derive the key attribute pk after key(). Call compose() or derive() before key()."],
  [() => composed.derive('a', ['pk'], String),
    "invalid-path: Cannot derive a from pk, which is derived too. Name the inputs of that one instead."],
  [() => locked.derive('v', [], String),
    "overlapping-paths: Cannot derive v: another derive() or an extension writes it too. Keep one; for kinds that share an attribute, derive it on each table after only()."],
  [() => composed.use(timestamps('user', 'at')),
    "invalid-key: Cannot derive the key attribute pk from user, which an extension writes. Derive it from an attribute that you give, since a key never changes."],
  [() => composed.get({ sk: 'secret' }),
    "invalid-key: Cannot tell the item's key: user is missing. Pass user and sk."],
  [() => composed.update(key, S('pk').set('secret')),
    "overlapping-paths: Cannot update pk, which the table derives. Leave it out; to move the item, send tx.delete of its key and tx.create of the new item in one transactWrite."],
  [() => users.derive('g', ['author.id'], String).put({ ...key, author: { id: 'secret' } }),
    "invalid-path: Cannot derive g from author.id: an input is a top-level attribute, and not a path. Give derive() the input author, and read author.id in its function."],
  [() => composed.derive('g', ['user', 'name'], () => 'secret').patch(key, { name: 'other' }),
    "invalid-key: Cannot derive g anew: the item holds user only inside its key. Name the item by user and sk, which the write then stores."],
  [() => composed.save(x.track({ ...key, user: 'other' }).update(S('a').set('secret'))),
    "invalid-key: Cannot tell which item to save: the tracked pk is not the one that user gives. Track the very object that this table returned, or pass the key that you mean to update()."],
  [() => users.derive('a', ['b'], String, { optional: ['c'] }),
    "invalid-value: Cannot make c optional: it is not an input of a. Add it to the inputs too."],
  [() => users.compose('secret'),
    "invalid-value: Cannot use a string in compose(). Pass templates by attribute, as in { pk: 'USER#{id}' }."],
  [() => users.compose({ a: '{b}{c}' }),
    "invalid-value: Cannot compose a from a template with no text after {b}: two keys could be the same. Put a separator such as '#' between the parts."],
  [() => users.compose({ a: '{b}#{c}' }).put({ ...key, b: 'secret#', c: 'secret' }),
    "invalid-key: Cannot put b into a: it runs into the '#' that follows it, so two keys could be the same. Keep that text out of the value, or give the template another separator."],
  [() => users.derive('a', [], String).update(key, S('a').set('secret')),
    "overlapping-paths: Cannot update a, which the table derives. Leave it to the table."],

  // Keys
  [() => users.get('secret'),
    "invalid-key: Cannot use a string as a key. Pass an object with pk and sk."],
  [() => users.get({ pk: 'secret' }),
    "invalid-key: Cannot tell the item's key: sk is missing. Pass pk and sk."],
  [() => users.get({ ...key, name: 'secret' }),
    "invalid-key: Cannot use name in a key: it is not a key attribute, and would not be checked. For the key of a whole item, pass keyOf(item); to check an attribute, pass a condition."],
  [() => users.get({ ...key, sk: 'x'.repeat(2000) }),
    "invalid-key: Cannot use 2,000 bytes for sk: the sort key of the table holds 1,024. Shorten it, or use its hash."],
  [() => users.put({ ...key, email: null }),
    "invalid-key: Cannot use null for email, a key of the index byEmail. Pass a string, a number or a binary that is not empty; to keep the item out of the index, remove the attribute."],
  [() => users.update(key, S('sk').set('secret')),
    "invalid-key: Cannot change sk, which is part of the item's key. Leave it out; to move the item, send tx.delete of its key and tx.create of the new item in one transactWrite."],
  [() => converting({ sk: { encode: (sk) => `v1:${sk}`, decode: (sk) => sk.slice(3) } }).update(missing, N('n').add(1)),
    "invalid-key: Cannot create an item under this sk: a key holds the stored form, and its converter would not store this value. To give the key in the application's form, pass keyOf(key)."],

  // Writes
  [() => users.put({ ...key, blob: 'x'.repeat(500_000) }),
    "limit-exceeded: Cannot store 500,020 bytes in an item, which holds 409,600: the largest attribute is blob, with 500,000 bytes. Split it over several items, compress it, or keep it in S3."],
  [() => users.update(key, []),
    "empty-expression: Cannot send an update without an action. Add one, or skip the call."],
  [() => users.save(key),
    "invalid-operand: Cannot save a plain object. Pass the result of track(item); for a whole item, use put()."],
  [() => users.modify(key, {}),
    "invalid-operand: Cannot use a plain object as the change in modify(). Pass a function; for an object of changes, use patch()."],
  [() => users.delete(key, { expectedVersion: 1 }),
    "unused-part: Cannot check expectedVersion on a table without versions. Add use(versioned(name)) to the table."],
  [() => users.use({ beforeWrite: () => ({ actions: [x.remove('a')] }) }).put(key),
    "unused-part: Cannot add an extension's action to a put. Add actions only where write.operation is 'update'."],
  [() => users.use({ beforeWrite: () => ({ condition: a }) }).batchWrite({ put: [key] }),
    "unused-part: Cannot check an extension's condition in batchWrite, which carries none. Use single writes, or transactWrite. It is entry 0 of the batch's put."],
  [() => users.only('type', 'user').put(key),
    "invalid-item: Cannot store an item in users whose type is not one of the values that only() names. Give it one of them, or write it through the table of its own kind."],
  [() => dated.put({ ...key, at: 'secret' }),
    "invalid-value: Cannot encode the value of at: its converter refused a string. The error's cause says why."],
  [() => users.use(validated(z.object({ name: z.number() }))).put({ ...key, name: 'secret' }),
    "invalid-item: Cannot store an item of users: name does not fit the schema, so nothing was written. The error's key names the item, and its cause holds the schema's issues."],
  [() => users.modify(key, (item) => ({ ...item, ...Object.fromEntries(times(200, (i) => [`f${i}`, i])) })),
    "limit-exceeded: Cannot guard this write to users: the guards that the table adds would make its condition too long. Write fewer attributes at once, or add use(versioned(name)) to the table, so that one attribute guards the item."],
  [() => locked.update(key, N('v').set(1)),
    "overlapping-paths: Cannot update v: it is written twice, since the extension versioned('v') writes v too. Leave it to the extension."],
  [() => locked.put({ ...key, v: 'secret' }),
    "invalid-item: Cannot use a string as the version in v. Pass the number that was read, or none for a new item."],
  [() => locked.batchWrite({ put: [key] }),
    "unused-part: Cannot check the version in v in batchWrite, which carries no conditions. Use single writes, or transactWrite. It is entry 0 of the batch's put."],
  [() => users.use(versioned('sk')).update(key, x.remove('a')),
    "invalid-key: Cannot use the key attribute sk as a version: a write increments the version, and cannot change a key. Give versioned() an attribute of its own."],
  [() => users.expiring('ttl').put({ ...key, ttl: 1_800_000_000_000 }),
    "invalid-value: Cannot take ttl for seconds since 1970: it looks like a date in milliseconds, and would never expire. Store seconds; for \"never\", leave the attribute out."],
  [() => users.patch(key, JSON.parse('{"__proto__":1}')),
    "invalid-path: Cannot write an attribute named __proto__, which the SDK could not read again. Leave it out, or give it another name."],
  [() => users.update(key, N('n').add(1), { mustExist: true, condition: x.and(...times(150, (i) => N(`a${i}`).ne(1))) }),
    "limit-exceeded: Cannot guard this write to users: the guards that the table adds would make its condition too long. Write fewer attributes at once, or shorten your own condition, or add use(versioned(name)) to the table, so that one attribute guards the item."],

  // The forms of an item
  [() => decoding(() => ({ lines: [{ sku: 'secret' }] })).modify(mapped, (item) => ({ ...item, lines: [{ sku: 'other' }] })),
    "invalid-update: Cannot tell which elements of lines are the stored ones, which hold data that the application does not see. Alter elements in place, and add and remove them in separate calls; to replace the list and drop that data, use update()."],
  [() => decoding(() => ({ name: 'secret' })).use({ afterRead: (item) => ({ ...item, n: (item.n ?? 1) * 2 }) }).modify(mapped, (item) => item.n++),
    "invalid-update: Cannot change n in users: a codec, converter or extension would read it back as something else. Nothing was written; let the mapping store it, or use update() on the stored attributes."],
  [() => decoding((item) => ({ sku: item.lines[0].sku })).patch(mapped, { lines: null }),
    "invalid-item: Cannot store an item that users could not read again: a codec, converter or extension threw TypeError. Nothing was written; see the error's key and cause."],
  [() => decoding(({ json }) => ({ json: { at: json.at } }), converting({ json: dateInJson })).modify(mapped, (item) => item.json.at.setTime(1)),
    "invalid-update: Cannot change json and keep the parts of it that the codec leaves out, since it is not plain data. Let the codec keep all of it, or use patch()."],
  [() => converting({ json: { ...same, encode: async () => 1 } }).put({ ...key, json: 1 }),
    "invalid-value: Cannot encode the value of json: its converter gave a Promise. A converter answers at once; do async work in the hooks of an extension."],
  [() => users.use({ beforeWrite: (write) => ({ ...write, operation: 'update', actions: [S('a').remove()] }) }).delete(key),
    "unused-part: Cannot let a hook change the operation of this delete. A hook can add to a write or refuse it, so make the other call yourself."],
  [() => users.use(validated(z.object({ name: z.number() }))).get(key),
    "invalid-item: Cannot read an item of users: name does not fit the schema. The error's key names the item, and its cause holds the schema's issues."],
  [() => converting({ at: epochSeconds }).use(timestamps('at', 'to', { now: Date.now })).put(key),
    "invalid-value: Cannot stamp at with a number: its converter could not read that again. Give timestamps() a now that returns the stored form."],

  // Refusals
  [() => users.create(key),
    "item-exists: Cannot create the item in users: one with its key exists. To change it use patch(), and to replace it put()."],
  [() => users.patch(missing, { a: 1 }),
    "item-missing: Cannot change the item in users: there is none with this key. Check the key, or create the item first."],
  [() => users.delete(key, { condition: S('name').eq('secret guess') }),
    "condition-failed: Cannot delete the item in users: its condition failed on name. The error's failed holds the terms, and its item what is stored."],
  [() => users.delete(missing, { condition: S('pk').exists() }),
    "condition-failed: Cannot delete the item in users: there is no item with this key, so its condition failed on pk. Check the key, or create the item first."],
  [() => users.only('type', 'order').delete(key),
    "condition-failed: Cannot delete the item in users: it has no attribute type, by which only() tells its kind. If it is of this kind, set that attribute through a table without only()."],
  [() => users.only('type', 'order').delete(mapped),
    "condition-failed: Cannot delete the item in users: it is of another kind, since its type is not one that only() names. Check the key, or use the table of that kind."],
  [() => locked.put(key),
    "version-conflict: Cannot put the item in users: it exists, and a put without v must be of a new item. To replace it, put it with the version that you read; to change it, use patch() or update()."],
  [() => locked.save(x.track({ ...key, name: 'secret' }).update(x.remove('a'))),
    "version-conflict: Cannot update the item in users: it has a version, but the tracked item has no v. If you read it through a projection, add the version to that; otherwise read it again."],
  [() => locked.delete(key, { expectedVersion: 9 }),
    "version-conflict: Cannot delete the item in users: its version is not the expected one, so nothing was written. Read it again and redo your change."],
  [() => locked.delete(missing, { expectedVersion: 1 }),
    "version-conflict: Cannot delete the item in users: there is no item with this key, so it was deleted or never made. There is nothing left to delete."],
  [() => users.modify(key, (item) => users.update(key, N('n').add(1)).then(() => ({ ...item, n: 0 })), { attempts: 1 }),
    "version-conflict: Cannot update the item in users: other writers changed it before every attempt, so nothing was written. Try again later, or spread the writes over more items."],
  [() => users.codec(broken).get(key),
    "invalid-item: Cannot read an item of users: a codec, converter or extension threw TypeError. See the error's key and cause."],
  [() => users.codec(broken).update(key, x.remove('a')),
    "invalid-item: Cannot give the item that was written to users: a codec, converter or extension threw TypeError. The write was made, so do not repeat it; see the error's key and cause."],
  [() => composed.update(missing, N('n').add(1)),
    "item-missing: Cannot change the item in users: there is none with this key. To create an item, name it by user and sk, and not by its stored key."],

  // Pages
  [() => users.scan({ index: 'nope' }).page(),
    "invalid-key: Cannot read the index nope, which is not declared. Declare it with index(name, partition, sort), or use one of byEmail."],
  [() => users.scan({ index: 'byEmail', consistentRead: true }).page(),
    "unused-part: Cannot read the global index byEmail consistently, which DynamoDB cannot do. Leave consistentRead out."],
  [() => users.scan({ index: 'byEmail', projection: ['name'] }).page(),
    "unused-part: Cannot read name from the index byEmail, which does not hold it. Pass whole: true, to read the items from the table."],
  [() => users.query(undefined).page(),
    "invalid-key-condition: Cannot query without a key condition. Pass eq on pk, or use scan()."],
  [() => users.query(pk.and(S('name').eq('secret'))).page(),
    "invalid-key-condition: Cannot use name in a key condition: the key of the table is pk, sk. Move it to the filter."],
  [() => composed.query({ sk: 'secret' }).page(),
    "invalid-key-condition: Cannot query the table without user. Pass user, and if you like sk; test other attributes in the option filter."],
  [() => composed.derive('email', ['name'], () => undefined).index('byEmail', 'email').query({ name: 'secret' }, { index: 'byEmail' }).page(),
    "invalid-key-condition: Cannot query the index byEmail by values for which derive() gives no email. Such items are not in it, so use another index or a filter."],
  [() => users.query(S('email').eq('secret')).page(),
    "invalid-key-condition: Cannot use email in a key condition: the key of the table is pk, sk. It fits the index byEmail, so pass { index: 'byEmail' }."],
  [() => users.query(pk, { index: 'byEmail' }).page(),
    "invalid-key-condition: Cannot use pk in a key condition: the key of the index byEmail is email. It fits the table's own key, so leave the option index out."],
  [() => users.query(S('sk').eq('secret')).page(),
    "invalid-key-condition: Cannot query the table without eq on its partition key pk. Use eq on it, or scan with a filter."],
  [() => users.index('multi', 'pk', ['a', 'b']).query(pk.and(S('b').eq('x')), { index: 'multi' }).page(),
    "invalid-key-condition: Cannot skip the sort attribute a of the index multi, and use a later one. Add eq on it, since sort attributes are used from the left."],
  [() => users.index('multi', 'pk', ['a', 'b']).query(pk.and(S('a').gt('x'), S('b').eq('x')), { index: 'multi' }).page(),
    "invalid-key-condition: Cannot use a range on a before another sort attribute of the index multi. Use eq on it, since only the last one may have a range."],
  [() => users.scan({ cursor: 7 }).page(),
    "invalid-cursor: Cannot use a number as a cursor. Pass the string from a page's cursor, or none to start at the beginning."],
  [() => users.scan({ cursor: 'secret' }).page(),
    "invalid-cursor: Cannot resume from this cursor: it is damaged, or belongs to another table, index, segment or key condition. Pass one that the same scan gave, or none to start at the beginning."],
  [() => users.scan({ cursor: users.scan().cursorAt({ pk: 1, sk: 1 }) }).page(),
    "invalid-cursor: Cannot resume from this cursor: its key has another type or shape than the key of users. Pass one that the same scan gave, or none to start at the beginning."],
  [() => halfDeclared.scan({ index: 'byEmail', cursor: halfDeclared.scan({ index: 'byEmail' }).cursorAt(stored) }).page(),
    "invalid-key: Cannot resume from a cursor on byEmail: it is declared without its key attribute name. Declare its sort key too, and start the read anew."],
  [() => users.scan().cursorAt({ pk: 'secret' }),
    "invalid-key: Cannot tell the item's key: sk is missing. Pass pk and sk."],
  [() => users.scan({ segments: 2 }).cursorAt(key),
    "unused-part: Cannot make a cursor at one item of a scan in segments, which has no single order. Use a page's cursor."],
  [() => halfDeclared.scan({ index: 'byEmail' }).cursorAt(key),
    "invalid-key: Cannot make a cursor: the item has no key attribute email. Check that the key of byEmail is declared as DynamoDB has it, and that the item comes from this read."],
  [() => users.query({ pk: 'secret', sk: { gte: 'secret' } }).first(),
    "invalid-key-condition: Cannot use this range on sk: it has none of the forms of a range. Pass gt or ge, lt or le, or one of each; or beginsWith or eq alone."],
  [() => table(client, 'users').compose({ sk: '{a}' }, { lowerCase: true }).key('pk', 'sk').query({ pk: 'secret', a: { beginsWith: 'secretΣ' } }).first(),
    "invalid-key-condition: Cannot search sk by a start that ends in Σ, whose lower case depends on the rest of the key. Give it in lower case, and search once with σ and once with ς."],
  [() => collection({ a: composed.only('type', 'a'), b: table(client, 'users').compose({ pk: 'B{user}' }).key('pk', 'sk').only('type', 'b') }).query({ user: 'secret' }).first(),
    "invalid-key-condition: Cannot tell which partition to query: a and b spell different ones from these values. Pass pk as it is stored, or query each table on its own."],
  [() => collection({ a: users.only('type', 'a') }).scan({ projection: ['a'] }),
    "unused-part: Cannot use the option projection on a collection, whose items are read whole. Leave it out, or query one of its tables."],
  [() => collection({ a: users.only('type', 'a') }).scan().cursorAt(key),
    "invalid-key: Cannot make a cursor at a plain object, which names no member of the collection. Pass a result, or { kind, item }."],
  [() => users.query({ pk: 'secret', sk: { eq: { gt: 'secret' } } }).first(),
    "invalid-key-condition: Cannot use a plain object for eq on sk. Pass the one value to look for."],
  [() => collection({ a: templated('A#{id}', 'a'), b: templated('B#{id}', 'b') }).query({ pk: 'secret', id: 'secret' }).first(),
    "invalid-key-condition: Cannot query a collection by id: the sk of b does not start as that of the other members does. Make a collection of the members whose templates agree that far."],

  // Batches and transactions
  [() => users.batchGet(key),
    "invalid-value: Cannot use a plain object as the keys of a batch. Pass an array, or an iterable or async iterable."],
  [() => users.batchWrite({ put: [key] }, { signal: AbortSignal.abort() }),
    "batch-incomplete: Cannot finish the batch on users: it was stopped by AbortError. Send the error's unprocessed again, which holds 1 to put and 0 to delete; of a source that is not an array, also send what comes after the error's taken."],
  [() => transactWrite(users.tx.put(key)),
    "invalid-operand: Cannot use a plain object as the actions of a transaction. Pass an array of results of tx.put, tx.create, tx.update, tx.patch, tx.save, tx.delete or tx.check."],
  [() => transactWrite([]),
    "empty-expression: Cannot send a transaction without an action. Add one, or skip the call."],
  [() => transactWrite([users.tx.get(key)]),
    "invalid-operand: Cannot use a plain object as action 0 of this transaction. Pass a result of a table's tx.put, tx.create, tx.update, tx.patch, tx.save, tx.delete or tx.check."],
  [() => transactWrite(times(101, () => users.tx.put(key))),
    "limit-exceeded: Cannot put 101 actions into a transaction: DynamoDB allows 100. Split it into parts that need not be atomic together."],
  [() => transactWrite(times(11, (i) => users.tx.put({ pk: 'p', sk: `${i}`, blob: 'x'.repeat(400_000) }))),
    "limit-exceeded: Cannot send 4,400,111 bytes in one transaction: DynamoDB allows 4,194,304. Split it, or update only the attributes that change."],
  [() => transactWrite([users.tx.put(key), users.tx.delete(key)]),
    "invalid-key: Cannot use actions 0 and 1 on one item of users: a transaction takes one action for each item. Merge them into one, with the check as its condition."],
  [() => transactWrite([users.tx.put(key), through({ region: 'elsewhere' }).tx.put(missing)]),
    "invalid-operand: Cannot use tables of different regions or endpoints in one transaction. Write to each on its own; only if they are in fact in one place, give them one client."],
  [() => transactWrite([ofAccount('1').tx.put(key), ofAccount('2').tx.put(missing)]),
    "invalid-operand: Cannot use tables of different accounts in one transaction. Write to each on its own."],
  [() => transactWrite([users.tx.create(key)]),
    "transaction-canceled: Cannot complete the transaction because of action 0 on users (item-exists). Nothing was written; see the error's reasons."],
  [() => users.batchGet(Promise.resolve([key])),
    "invalid-value: Cannot use a Promise as the keys of a batch. Put await before it."],
  [() => users.compose({ g: '{depot}#{type}' }).patch(embedding, { type: 'b' }),
    "invalid-key: Cannot derive g anew: the item holds depot only inside that attribute. Give depot in this write too."],
  [() => composed.defaults({ user: 'new' }).put(key),
    "invalid-key: Cannot give user its default: the object has the key pk, and would be stored under another. Pass user; for a new item, leave pk out."],
  [() => users.batchWrite({ update: [key] }),
    "unused-part: Cannot change a part of an item in batchWrite, which only puts and deletes. Call update() or patch() for each item, or put up to 100 of tx.update into transactWrite."],
  [() => users.batchWrite({ put: [key, { pk: 'secret' }] }),
    "invalid-key: Cannot tell the item's key: sk is missing. Pass pk and sk. It is entry 1 of the batch's put."],

  // Streams
  [() => users.fromStream({ Records: [] }),
    "invalid-value: Cannot read a plain object as a stream record: it has no field dynamodb. Pass each of event.Records on its own."],
  [() => users.fromStream({ dynamodb: { Keys: key } }),
    "invalid-item: Cannot read a stream record whose values are not in DynamoDB's form. Pass the raw record, as it was before a parser such as Powertools' unmarshalled it."],
  [() => users.fromStream({ eventName: 'MODIFY', dynamodb: {} }).then(({ changed }) => changed('a')),
    "invalid-item: Cannot tell what changed: the record lacks the old image. Set the stream's view type to NEW_AND_OLD_IMAGES."],

  // Faults
  [() => failing(faults.fail).create(key),
    "outcome-unknown: Cannot tell whether the write to users was made: an attempt got no clear reply, so it may have been. Do not repeat it blindly; read the item, and see whether it holds your change."],
  [() => transactWrite([failing(faults.fail).tx.put(key)]),
    "outcome-unknown: Cannot tell whether the transaction was made: an attempt got no clear reply, so it may have been. Do not repeat it blindly; within ten minutes, send the same actions with the error's token, which applies them just once."],
  [() => failing(faults.inPart(0)).batchGet([key]),
    "batch-incomplete: Cannot read 1 of the keys from users: DynamoDB kept leaving them unread, and retries ran out. Pass the error's unprocessed to batchGet later, or slow down with unitsPerSecond."],
  [() => answering({ Responses: { users: [{ pk: { S: '?' }, sk: { S: '?' } }] } }).batchGet([key]),
    "invalid-key: Cannot match an item from users to its key: DynamoDB gave back another key than it was sent. Check for a string that was cut in the middle of an emoji, which is not valid Unicode."],
  [() => answering({ Item: key }).get(key),
    "invalid-item: Cannot read an item that is not in DynamoDB's form. If a mock gave it, marshall it: tables send low-level commands, which answer with values such as { S: 'x' }."],
  [() => answering(undefined).get(key),
    "invalid-value: Cannot read the reply to GetItem: the client answered nothing. If it is a mock, make it answer the low-level GetItemCommand of @aws-sdk/client-dynamodb, which is what tables send."],
];

const stacks = [];

for (const [call, expected] of MESSAGES) {
  test(expected, async () => {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 4;
    const error = await (async () => call())().then(
      () => undefined,
      (thrown) => thrown,
    );
    Error.stackTraceLimit = stackTraceLimit;
    assert.ok(error instanceof x.XspecError, error?.stack ?? `${call} did not throw`);
    stacks.push(error.stack);
    assert.match(error.message, /^Cannot .+\. [A-Z].+\.$/);
    assert.doesNotMatch(error.message, /secret/);
    assert.ok(`${error.code}: ${error.message}` === expected, `It is now ${error.code}: ${error.message}`);
  });
}

test.after(() => proxy.close());

test('every place that throws has a row', () => {
  const source = fileURLToPath(new URL('../src/', import.meta.url));
  const throwing = /(?<!function )\b(fail|misuse|refuse|syntaxError|new XspecError)\(/;
  const places = readdirSync(source, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) =>
      readFileSync(source + file, 'utf8')
        .split('\n')
        .flatMap((line, i) => (throwing.test(line) ? `src/${file}:${i + 1}:` : [])),
    );
  assert.ok(places.length > 150);
  assert.deepEqual(
    places.filter((place) => !stacks.some((stack) => stack.includes(place))),
    [],
  );
});

test.run();
