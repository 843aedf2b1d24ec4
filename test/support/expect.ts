import assert from 'node:assert/strict';
import { ExpressionSpecBuilder, XspecError } from 'dynamodb-xspec';
import fc from 'fast-check';

export const builder = () => new ExpressionSpecBuilder();
export const updateSpec = (...actions) => builder().addUpdate(actions).buildForUpdate();
export const conditionSpec = (condition) => builder().withCondition(condition).buildForConditionCheck();
export const bytes = (...values) => new Uint8Array(values);
export const times = (length, make) => Array.from({ length }, (_, i) => make(i));
/** `core` inside `levels` maps. */
export const nest = (levels, core = 1) => times(levels, () => 0).reduce((a) => ({ a }), core);

function check(error, code) {
  if (!(error instanceof XspecError)) throw error;
  assert.equal(error.code, code, `expected ${code}, got ${error.code}: ${error.message.slice(0, 300)}`);
  return error;
}

/** Returns the XspecError that `run` must throw. */
export function refused(code, run) {
  try {
    run();
  } catch (error) {
    return check(error, code);
  }
  assert.fail(`expected ${code} from ${run}`);
}

/** Resolves to the XspecError that `promise` must reject with. */
export const rejected = (code, promise) =>
  promise.then(
    () => assert.fail(`expected ${code}`),
    (error) => check(error, code),
  );

export const invalidThere = (request) => assert.rejects(request, { name: 'ValidationException' });

export const seed = Number(process.env.XSPEC_SEED ?? 20_240_229);

/** Checks a property. The last argument is the predicate; those before it are its arbitraries. */
export async function property(runs, ...parts) {
  const predicate = parts.pop();
  const scale = Number(process.env.XSPEC_SCALE ?? 1);
  const result = await fc.check(
    fc.asyncProperty(...parts, async (...values) => void (await predicate(...values))),
    // Shrinking a case of `fc.gen()` can take gigabytes. The failures print their expressions instead.
    { seed, numRuns: Math.ceil(runs * scale), endOnFailure: true },
  );
  if (result.failed) {
    assert.fail(
      `Replay with XSPEC_SEED=${seed} XSPEC_SCALE=${scale}\n${fc.stringify(result.counterexample.filter((value) => typeof value !== 'function'))}\n${result.errorInstance?.stack}`,
    );
  }
}

/** Counts the kinds of case that a property met, so that it can show that they bit. */
export function tally() {
  const counts = new Map();
  let total = 0;
  return {
    add(...labels) {
      total++;
      for (const label of new Set(labels)) counts.set(label, (counts.get(label) ?? 0) + 1);
    },
    atLeast(share, labels) {
      // A mutant has to fail a property, and not merely shift its mix of cases.
      if (process.env.XSPEC_NO_TALLY) return;
      for (const label of labels) {
        const count = counts.get(label) ?? 0;
        assert.ok(count >= share * total, `${label} makes up only ${count} of ${total} cases`);
      }
    },
    report(name, labels) {
      console.log(`
  ${total} ${name}: ${labels.map((label) => `${counts.get(label)} ${label}`).join(', ')}`);
    },
  };
}
