// A service of five kinds and three indexes beside the table's own key, as each library describes and uses it.
const KINDS = ['user', 'team', 'order', 'invoice', 'ticket'];
const each = (write) => KINDS.map(write).join('\n');

// Each kind has ten attributes, and is created, read, patched, counted, deleted and queried by each key.
const item =
  "{ org: 'o', id: '1', status: 'open', region: 'eu', owner: 'ada', day: '2026', name: 'A', total: 1, tags: [] }";
const key = "{ org: 'o', id: '1' }";
const INDEXES = { gsi1: ['status', 'region'], gsi2: ['owner'], gsi3: ['day'] };
const VALUES = {
  gsi1: "{ status: 'open', region: 'eu' }",
  gsi2: "{ owner: 'ada' }",
  gsi3: "{ day: '2026' }",
};
const indexes = (write) =>
  Object.entries(INDEXES)
    .map(([name, inputs]) => write(name, inputs))
    .join('\n');

const template = (kind, inputs) => `'${kind}${inputs.map((input) => `#{${input}}`).join('')}'`;

export const xspecService = `import { type Client, table } from 'dynamodb-xspec/sdk';
declare const client: Client;
${each(
  (kind) => `interface ${kind}Item {
  type: '${kind}'; org: string; id: string; status: 'open' | 'closed'; region: string; owner: string; day: string;
  name: string; total: number; tags: string[]; ${kind}Profile?: { city?: string; zip?: number };
}
const ${kind} = table<${kind}Item>(client, 'app')
.compose({ pk: ${template('org', ['org'])}, sk: ${template(kind, ['id'])} }).key('pk', 'sk').only('type', '${kind}')
${indexes((name, inputs) => `.compose({ ${name}pk: ${template(kind, inputs)}, ${name}sk: ${template(kind, ['id'])} }).index('${name}', '${name}pk', '${name}sk')`)};
await ${kind}.create({ type: '${kind}', ...${item} });
(await ${kind}.get(${key}))?.name;
await ${kind}.patch(${key}, { status: 'closed', region: 'us' });
await ${kind}.update(${key}, ${kind}.paths.N('total').add(1));
await ${kind}.delete(${key});
(await ${kind}.query({ org: 'o' }).toArray())[0]?.name;
${indexes((name) => `(await ${kind}.query(${VALUES[name]}, { index: '${name}' }).toArray())[0]?.name;`)}`,
)}`;

const text = (name) => `${name}: { type: 'string', required: true },`;

export const electroService = `import { Entity } from 'electrodb';
${each(
  (kind) => `const ${kind} = new Entity({
  model: { entity: '${kind}', service: 'app', version: '1' },
  attributes: {
    ${['org', 'id', 'region', 'owner', 'day', 'name'].map(text).join(' ')}
    status: { type: ['open', 'closed'] as const, required: true }, total: { type: 'number', required: true },
    tags: { type: 'list', items: { type: 'string' }, required: true },
    ${kind}Profile: { type: 'map', properties: { city: { type: 'string' }, zip: { type: 'number' } } },
  },
  indexes: {
    main: { pk: { field: 'pk', composite: ['org'] }, sk: { field: 'sk', composite: ['id'] } },
    ${indexes((name, inputs) => `${name}: { index: '${name}', pk: { field: '${name}pk', composite: ${JSON.stringify(inputs)} }, sk: { field: '${name}sk', composite: ['id'] } },`)}
  },
}, { table: 'app' });
await ${kind}.create(${item}).go();
(await ${kind}.get(${key}).go()).data?.name;
await ${kind}.patch(${key}).set({ status: 'closed', region: 'us' }).go();
await ${kind}.update(${key}).add({ total: 1 }).go();
await ${kind}.delete(${key}).go();
(await ${kind}.query.main({ org: 'o' }).go()).data[0]?.name;
${indexes((name) => `(await ${kind}.query.${name}(${VALUES[name]}).go()).data[0]?.name;`)}`,
)}`;
