// Small random edits of a text.
import fc from 'fast-check';

const piece = fc.oneof(
  fc.constantFrom(
    ...'. [ ] [0] [x] -1 1e9 ( ) , # : #0 :0 = + size NOT __proto__ \ud83d A _'.split(' '),
    ' ',
    '',
  ),
  fc.string({ unit: 'binary', maxLength: 2 }),
);
export const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), piece), { maxLength: 3 });
export const mutate = (text, changes) =>
  changes.reduce((before, [at, cut, inserted]) => {
    const start = at % (before.length + 1);
    return before.slice(0, start) + inserted + before.slice(start + cut);
  }, text);
