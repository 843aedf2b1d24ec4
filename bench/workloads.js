/** The request body of an ad hoc update: strings, numbers and booleans, which vary with `i`. */
function bodies(count) {
  return Array.from({ length: 64 }, (_, i) =>
    // Through JSON, as a handler gets it.
    JSON.parse(
      JSON.stringify(
        Object.fromEntries(
          Array.from({ length: count }, (_, f) => [
            `field${f}`,
            [`text ${i} ${f}`, i * 1000 + f, (i + f) % 2 === 0][f % 3],
          ]),
        ),
      ),
    ),
  );
}

const small = bodies(15);
const large = bodies(150);

/** Each makes one request with `library`, from the iteration's number. */
export const workloads = {
  'six actions': (library, i) => library.update(i),
  query: (library, i) => library.query(i),
  '15 attributes': (library, i) => library.adHoc(small[i % 64]),
  '150 attributes': (library, i) => library.adHoc(large[i % 64]),
};

export const peers = ['aws-expressions', 'dynoexpr', 'electrodb', 'toolbox'];

/** Reading a character makes the engine flatten a string that was only linked together. */
export function consume(request) {
  let sum = 0;
  for (const text of [
    request.UpdateExpression,
    request.ConditionExpression,
    request.KeyConditionExpression,
    request.FilterExpression,
    request.ProjectionExpression,
  ]) {
    if (text) sum += text.charCodeAt(text.length >> 1);
  }
  globalThis.consumed = sum;
}
