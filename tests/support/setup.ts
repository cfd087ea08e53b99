import fc from 'fast-check';

// Properties are seeded, so a run repeats. TIPDESK_SEED tries other cases.
fc.configureGlobal({ seed: Number(process.env.TIPDESK_SEED ?? 1) });
