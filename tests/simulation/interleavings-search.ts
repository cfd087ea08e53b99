// Visits every state of a system that cannot be copied, only run again from its start.

/** The shortest known way to a state with an untried choice: each step's name, and where it leads. */
function wayToUntried(start) {
  const cameBy = new Map([[start, null]]);
  for (const state of cameBy.keys()) {
    if (state.untried.length > 0) {
      const way = [];
      for (let at = state; at !== start; at = cameBy.get(at).from) way.unshift([cameBy.get(at).name, at]);
      return way;
    }
    for (const [name, next] of state.tried) {
      if (!next.exhausted && !cameBy.has(next)) cameBy.set(next, { from: state, name });
    }
  }
  // These lead only to each other, and always will, so no later search needs to pass them.
  for (const state of cameBy.keys()) state.exhausted = true;
  return null;
}

/**
 * `begin` gives a fresh system with `choices()`, a map from names to steps, and `fingerprint()`, which is equal for
 * states with the same future. There is no cap: this returns only when no untried choice can be reached.
 */
export async function explore(begin) {
  const states = new Map();
  let system = await begin();
  let trace = [];

  function current() {
    const fingerprint = system.fingerprint();
    if (!states.has(fingerprint)) states.set(fingerprint, { untried: [...system.choices().keys()], tried: new Map() });
    return states.get(fingerprint);
  }

  async function take(name) {
    trace.push(name);
    await system.choices().get(name)();
  }

  const root = current();
  try {
    // Starting again is the costly part, so each run goes on for as long as it can reach something new.
    for (let at = root, way = []; way; way = wayToUntried(at)) {
      if (at === root && trace.length > 0) [system, trace] = [await begin(), []];
      for (const [name] of way) await take(name);
      at = way.at(-1)?.[1] ?? at;
      if (current() !== at) throw new Error('The fingerprint merges states that have different futures.');
      const name = at.untried.shift();
      await take(name);
      at.tried.set(name, current());
      at = wayToUntried(at.tried.get(name)) ? at.tried.get(name) : root;
    }
  } catch (cause) {
    throw new Error(`${cause.message}\n${trace.map((name, i) => `  ${i + 1}. ${name}`).join('\n')}`, { cause });
  }
  const total = (count) => [...states.values()].reduce((sum, state) => sum + count(state), 0);
  return {
    states: states.size,
    transitions: total(({ tried }) => tried.size),
    untried: total(({ untried }) => untried.length),
  };
}
