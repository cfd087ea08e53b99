// Loads the projections that a profile names. They are code that the user chose, and run with the engine's rights.
import { pathToFileURL } from 'node:url';
import * as api from '../../projections/api.ts';
import type { Projection } from '../../projections/define.ts';
import type { Unloadable } from '../../projections/runtime/store.ts';
import { messageOf } from '../errors.ts';
import { absolutePath } from './setting-paths.ts';

const KINDS: readonly unknown[] = ['state', 'source-state', 'view', 'source-list'];

const isProjection = (value: unknown): value is Projection =>
  KINDS.includes((value as { kind?: unknown } | null)?.kind);

/** A default export that is a function is given the API, so a lone file needs no `tipdesk` package to import. */
async function projectionsIn(path: string): Promise<Projection[]> {
  const { default: main, ...named } = (await import(pathToFileURL(path).href)) as Record<string, unknown>;
  const exported = [typeof main === 'function' ? await main(api) : main, ...Object.values(named)];
  const projections = exported.flat().filter(isProjection);
  if (projections.length === 0) throw new Error('it exports no projection');
  return projections;
}

/** A module that cannot be loaded becomes an entry in the `failures` view. `base` is for relative paths. */
export async function loadProjections(modules: readonly string[], base: string): Promise<(Projection | Unloadable)[]> {
  const load = (name: string) =>
    projectionsIn(absolutePath(name, base)).catch((error: unknown): Unloadable[] => [
      { kind: 'unloadable', name, message: messageOf(error) },
    ]);
  return (await Promise.all(modules.map(load))).flat();
}
