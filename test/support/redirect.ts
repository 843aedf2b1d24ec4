// Node's module hooks. They send the imports of the library and of the examples to the build under test.
let redirects: Record<string, string>;

export function initialize(data) {
  redirects = data;
}

export function resolve(specifier, context, next) {
  const [, example] = /^(?:\.\.\/)+examples\/(.*)/.exec(specifier) ?? [];
  if (example && redirects.examples) return next(`${redirects.examples}/${example}`, context);
  // A redirect's own import goes on to the installed package.
  const isRedirected = specifier.startsWith('dynamodb-xspec') && context.parentURL !== redirects[specifier];
  return next(isRedirected ? redirects[specifier] : specifier, context);
}
