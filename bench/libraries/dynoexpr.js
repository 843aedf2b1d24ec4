import dynoexpr from '@tuplo/dynoexpr';

// It makes sets only through SDK v2's document client. This stand-in gives the Set that v3 takes.
const DocumentClient = { prototype: { createSet: (members) => new Set(members) } };

export const update = (i) =>
  dynoexpr({
    DocumentClient,
    UpdateSet: {
      visits: `visits + ${1 + (i % 5)}`,
      name: `name ${i}`,
      'profile.city': `city ${i}`,
      log: `list_append(log, ["event ${i}"])`,
    },
    UpdateAdd: { tags: new Set([`tag ${i}`]) },
    UpdateRemove: { draft: '' },
    Condition: { age: `between 18 and ${65 + (i % 9)}`, name: 'attribute_exists' },
  });

export const query = (i) =>
  dynoexpr({
    KeyCondition: { pk: `org${i}`, sk: 'begins_with user' },
    Filter: { age: `>= ${18 + (i % 9)}`, name: `<> name ${i}`, tags: 'contains(staff)' },
    Projection: ['name', 'age', 'visits'],
  });

export const adHoc = (body) => dynoexpr({ Update: body });
