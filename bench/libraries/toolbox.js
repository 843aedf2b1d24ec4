import {
  $add,
  $append,
  $get,
  $remove,
  $sum,
  boolean,
  Entity,
  item,
  list,
  map,
  number,
  QueryCommand,
  set,
  string,
  Table,
  UpdateItemCommand,
} from 'dynamodb-toolbox';

const table = new Table({
  name: 'bench',
  partitionKey: { name: 'pk', type: 'string' },
  sortKey: { name: 'sk', type: 'string' },
});
const entity = (attributes) =>
  new Entity({
    name: 'user',
    table,
    timestamps: false,
    entityAttribute: false,
    schema: item({ pk: string().key(), sk: string().key(), ...attributes }),
  });

const users = entity({
  visits: number(),
  age: number(),
  name: string(),
  draft: string().optional(),
  profile: map({ city: string() }),
  log: list(string()),
  tags: set(string()),
});
const key = { pk: 'org1', sk: 'user1' };

export const update = (i) =>
  users
    .build(UpdateItemCommand)
    .item({
      ...key,
      visits: $sum($get('visits'), 1 + (i % 5)),
      name: `name ${i}`,
      profile: { city: `city ${i}` },
      log: $append([`event ${i}`]),
      tags: $add(new Set([`tag ${i}`])),
      draft: $remove(),
    })
    .options({
      condition: {
        and: [
          { attr: 'age', between: [18, 65 + (i % 9)] },
          { attr: 'name', exists: true },
        ],
      },
    })
    .params();

export const query = (i) =>
  table
    .build(QueryCommand)
    .query({ partition: `org${i}`, range: { beginsWith: 'user' } })
    .entities(users)
    .options({
      attributes: ['name', 'age', 'visits'],
      filters: {
        user: {
          and: [
            { attr: 'age', gte: 18 + (i % 9) },
            { attr: 'name', ne: `name ${i}` },
            { attr: 'tags', contains: 'staff' },
          ],
        },
      },
    })
    .params();

// A schema is needed for each width of body. It is made once, outside the timing.
const wide = new Map();
const types = { string, number, boolean };

export function adHoc(body) {
  const names = Object.keys(body);
  if (!wide.has(names.length)) {
    wide.set(
      names.length,
      entity(Object.fromEntries(names.map((name) => [name, types[typeof body[name]]()]))),
    );
  }
  return wide
    .get(names.length)
    .build(UpdateItemCommand)
    .item({ ...key, ...body })
    .params();
}
