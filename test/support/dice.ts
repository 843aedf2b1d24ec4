/** Seeded draws, for tests whose next draw depends on what has happened. */
export function diceFor(seed) {
  let state = seed >>> 0;
  // A Weyl sequence, mixed by MurmurHash3's finalizer.
  function next() {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  }
  const below = (end) => Math.floor(next() * end);
  const chance = (percent) => below(100) < percent;
  return {
    below,
    chance,
    pick: (...choices) => choices[below(choices.length)],
    /** These fields, or none. */
    maybe: (percent, fields) => (chance(percent) ? fields : {}),
  };
}
