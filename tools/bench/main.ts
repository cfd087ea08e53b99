// npm run bench [-- PART…]. The benchmark starts this same file as its server, its probes and their engine thread.
// Each role loads only its own code, which would otherwise count in the figures for memory and start.
const [role, first = '', second = ''] = process.argv.slice(2);

if (role === '--serve') await (await import('./server.ts')).serveCorpus(JSON.parse(first));
else if (role === '--engine') await (await import('./engine-thread.ts')).serveEngine(first);
else if (role === '--probe') {
  const { probes } = await import('./probes.ts');
  const result: unknown = await Reflect.apply(probes[first as keyof typeof probes], null, JSON.parse(second));
  process.send?.(result, () => process.exit());
} else await (await import('./run.ts')).run(process.argv.slice(2));

export {};
