import fc from 'fast-check';
import reference from 'json-merge-patch';

// Few names, so that items and patches meet.
const objectOf = (value) =>
  fc.dictionary(fc.constantFrom('a', 'b', 'a.b', 'l[0]', 'size'), value, {
    maxKeys: 3,
    noNullPrototype: true,
  });

const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(null, null, 0, 1.5, '', 'text', false),
    fc.array(tie('json'), { maxLength: 2 }),
    { weight: 3, arbitrary: objectOf(tie('json')) },
  ),
}));

/** Serves as an item, and as a patch. */
export const document = fc.noBias(objectOf(json));

/** What an independent implementation of RFC 7396 gives. */
export const merged = (item, patch) => reference.apply(structuredClone(item), structuredClone(patch));
