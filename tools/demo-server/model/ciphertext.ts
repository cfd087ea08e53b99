import { createHash } from 'node:crypto';

/** Ciphertext too large for memory. The file belongs to whoever wrote it. */
export interface StoredFile {
  readonly path: string;
  readonly size: number;
  readonly sha256: string;
}

/** Kept as it was given. The model never looks inside. */
export type Ciphertext = Uint8Array | StoredFile;

export const sizeOf = (content: Ciphertext): number => ('path' in content ? content.size : content.length);

export const sha256Of = (content: Ciphertext): string =>
  'path' in content ? content.sha256 : createHash('sha256').update(content).digest('hex');
