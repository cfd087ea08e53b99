// Paths are built from uuids that have been validated. The URLs that the server offers are never used.
import type { Target } from './api.ts';

export const V1 = '/api/v1';
export const V2 = '/api/v2';

export const sourcePath = (source: string): string => `${V1}/sources/${encodeURIComponent(source)}`;

export const itemPath = (source: string, { uuid, kind }: Target): string =>
  `${sourcePath(source)}/${kind === 'reply' ? 'replies' : 'submissions'}/${encodeURIComponent(uuid)}`;

/** Downloads use this path on every version of the API. */
export const downloadPath = (source: string, target: Target): string => `${itemPath(source, target)}/download`;
