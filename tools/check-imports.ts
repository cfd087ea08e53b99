// Holds the import directions of docs/architecture.md, and forbids import cycles. Imports of types count too.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Each file's imports: a package's name, or a path from the project's root. */
export type ImportGraph = ReadonlyMap<string, readonly string[]>;

const CLIENT = ['engine/channel/client.ts', 'engine/channel/api.ts'];

/** What each folder may import besides itself and packages. The first folder that holds a file decides. */
const DIRECTIONS: Readonly<Record<string, readonly string[]>> = {
  'events/': [],
  'projections/': ['events/'],
  'migrations/': [],
  'engine/': ['events/', 'projections/', 'migrations/'],
  'frontends/cli/': ['engine/', 'frontends/', 'tools/'],
  'frontends/web/': CLIENT,
  'frontends/gtk-bridge/': [
    ...CLIENT,
    'frontends/web/page/strings.ts',
    'frontends/web/page/format.ts',
    'frontends/web/page/export/jobs.ts',
    'frontends/web/page/updates/changelog.ts',
  ],
  'tools/': ['events/', 'projections/', 'migrations/', 'engine/', 'frontends/'],
};

/** These folders do no I/O, so they get no package that could. */
const PURE = /^(events|projections)\//;
const PURE_PACKAGES = ['zod', 'rxjs'];

export function readImports(root: string): ImportGraph {
  const graph = new Map<string, string[]>();
  for (const folder of ['events', 'projections', 'migrations', 'engine', 'frontends', 'tools']) {
    for (const name of readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })) {
      if (!/\.tsx?$/.test(name)) continue;
      const file = join(folder, name);
      const code = readFileSync(join(root, file), 'utf8').replace(/^\s*(\/\/|\/?\*).*$/gm, '');
      const specifiers = [...code.matchAll(/(?:\bfrom |\bimport\(|^import )'([^'\s]+)'/gm)].map(
        ([, path = '']) => path,
      );
      graph.set(
        file,
        specifiers.map((path) => (path.startsWith('.') ? `./${normalize(join(dirname(file), path))}` : path)),
      );
    }
  }
  return graph;
}

function wrongDirections(graph: ImportGraph): string[] {
  return [...graph].flatMap(([file, imports]) => {
    const [home, allowed] = Object.entries(DIRECTIONS).find(([folder]) => file.startsWith(folder)) ?? [file, []];
    const permitted = (target: string): boolean =>
      target.startsWith('./')
        ? [home, ...allowed].some((prefix) => target.startsWith(`./${prefix}`))
        : !PURE.test(file) || PURE_PACKAGES.includes(target);
    return imports.filter((target) => !permitted(target)).map((target) => `${file} may not import ${target}`);
  });
}

function cycles(graph: ImportGraph): string[] {
  const found: string[] = [];
  const done = new Set<string>();
  const visit = (file: string, path: readonly string[]): void => {
    if (path.includes(file)) found.push(`import cycle: ${[...path.slice(path.indexOf(file)), file].join(' → ')}`);
    else if (!done.has(file)) {
      for (const target of graph.get(file) ?? []) if (target.startsWith('./')) visit(target.slice(2), [...path, file]);
      done.add(file);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  return found;
}

export const violations = (graph: ImportGraph): string[] => [...wrongDirections(graph), ...cycles(graph)];

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const graph = readImports('.');
  const faults = violations(graph);
  console.log(faults.length > 0 ? faults.join('\n') : `The imports of ${graph.size} files run the right way.`);
  process.exitCode = faults.length > 0 ? 1 : 0;
}
