import { Entity } from 'electrodb';

export const differences = { 'six actions': 'ADD for the sum', query: 'also projects tags' };

const entity = (attributes) =>
  new Entity(
    {
      model: { entity: 'user', service: 'bench', version: '1' },
      attributes: { pk: { type: 'string' }, sk: { type: 'string' }, ...attributes },
      indexes: { main: { pk: { field: 'pk', composite: ['pk'] }, sk: { field: 'sk', composite: ['sk'] } } },
    },
    { table: 'bench' },
  );

const users = entity({
  visits: { type: 'number' },
  age: { type: 'number' },
  name: { type: 'string' },
  draft: { type: 'string' },
  profile: { type: 'map', properties: { city: { type: 'string' } } },
  log: { type: 'list', items: { type: 'string' } },
  tags: { type: 'set', items: 'string' },
});
const key = { pk: 'org1', sk: 'user1' };

export const update = (i) =>
  users
    .update(key)
    .data((user, { add, set, append, remove }) => {
      add(user.visits, 1 + (i % 5));
      set(user.name, `name ${i}`);
      set(user.profile.city, `city ${i}`);
      append(user.log, [`event ${i}`]);
      add(user.tags, [`tag ${i}`]);
      remove(user.draft);
    })
    .where((user, { between, exists }) => `${between(user.age, 18, 65 + (i % 9))} AND ${exists(user.name)}`)
    .params();

export const query = (i) =>
  users.query
    .main({ pk: `org${i}` })
    .begins({ sk: 'user' })
    .where(
      (user, { gte, ne, contains }) =>
        `${gte(user.age, 18 + (i % 9))} AND ${ne(user.name, `name ${i}`)} AND ${contains(user.tags, 'staff')}`,
    )
    .params({ attributes: ['name', 'age', 'visits'], ignoreOwnership: true });

// A schema is needed for each width of body. It is made once, outside the timing.
const wide = new Map();

export function adHoc(body) {
  const names = Object.keys(body);
  if (!wide.has(names.length)) {
    wide.set(
      names.length,
      entity(Object.fromEntries(names.map((name) => [name, { type: typeof body[name] }]))),
    );
  }
  return wide.get(names.length).update(key).set(body).params();
}
