const start = performance.now();
const { update } = await import(`./libraries/${process.argv[2]}.js`);
const { length } = update(1).UpdateExpression;
const elapsed = performance.now() - start;
console.log(length && elapsed);
