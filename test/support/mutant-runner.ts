// Stands in for uvu in `npm run test:mutants`. It stops at the first failure, and notes which mutants each property reaches.
const tests = new Map();

export const test = Object.assign((name, run) => tests.set(name, run), { run() {} });

/** Most mutants fail within a few cases, so every property gets a short turn before any gets its full one. */
const SHARES = [0.05, 1];

async function failureOf(name, share) {
  Object.assign(process.env, { XSPEC_SCALE: share, XSPEC_NO_TALLY: 'true' });
  try {
    await tests.get(name)();
  } catch (error) {
    return { failed: name, stack: error.stack };
  }
}

async function withMutant(names) {
  // Stryker's switch throws once it has been passed this often, which ends an endless loop early.
  Object.assign(globalThis.__stryker__, { hitCount: 0, hitLimit: Number(process.env.XSPEC_HIT_LIMIT) });
  for (const share of SHARES) {
    for (const name of names) {
      const failure = await failureOf(name, share);
      if (failure) return failure;
    }
  }
  return {};
}

async function withoutMutant([part, parts]) {
  const stryker = globalThis.__stryker__;
  const atLoad = Object.keys(stryker.mutantCoverage.static);
  const properties = [];
  for (const name of [...tests.keys()].filter((_, i) => i % parts === part)) {
    stryker.currentTestId = name;
    const started = performance.now();
    const failure = await failureOf(name, 1);
    if (failure) return failure;
    const reached = stryker.mutantCoverage.perTest[name] ?? {};
    properties.push({ name, ms: Math.ceil(performance.now() - started), reached });
  }
  return { atLoad, properties };
}

export async function report() {
  const { XSPEC_ONLY, XSPEC_PART } = process.env;
  const outcome = await (XSPEC_ONLY
    ? withMutant(JSON.parse(XSPEC_ONLY))
    : withoutMutant(XSPEC_PART.split(' ').map(Number)));
  process.send(outcome, () => process.exit(0));
}
