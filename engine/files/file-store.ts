// Where a file's bytes are kept. Names are keyed hashes, so they tell nothing and no server can choose one.
import { createHmac, hkdfSync } from 'node:crypto';
import { close, existsSync, mkdirSync, openSync, readdirSync, rmSync, statfsSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { limits } from '../limits.ts';

export interface ItemRef {
  readonly source: string;
  readonly item: string;
}

/**
 * `partial` is ciphertext as it arrives. `sealed` is the unpacked file under its own key, and `inner-N` is what was
 * under N layers of the source's own encryption, under another.
 */
export type Form = 'partial' | 'sealed' | `inner-${number}`;

export const innerForm = (layers: number): Form => `inner-${layers}`;
export const INNER_FORMS: readonly Form[] = Array.from({ length: limits.innerLayers }, (_, i) => innerForm(i + 1));
export const DECRYPTED_FORMS: readonly Form[] = ['sealed', ...INNER_FORMS];
const FORMS: readonly Form[] = ['partial', ...DECRYPTED_FORMS];

/** The name goes at once. Freeing a large file's blocks takes long, and happens at the close, on another thread. */
function unlinkQuickly(path: string): void {
  if (!existsSync(path)) return;
  const descriptor = openSync(path, 'r');
  try {
    rmSync(path, { force: true });
  } finally {
    close(descriptor, () => {});
  }
}

export class FileStore {
  readonly #directory: string;
  readonly #namingKey: Buffer;

  constructor(directory: string, profileKey: Uint8Array) {
    this.#directory = directory;
    this.#namingKey = Buffer.from(hkdfSync('sha256', profileKey, '', 'file names', 32));
    mkdirSync(directory, { recursive: true, mode: 0o700 });
  }

  path({ source, item }: ItemRef, form: Form): string {
    const name = createHmac('sha256', this.#namingKey).update(`${source}/${item}`).digest('hex').slice(0, 32);
    return join(this.#directory, `${name}.${form}`);
  }

  size(ref: ItemRef, form: Form): number {
    return statSync(this.path(ref, form), { throwIfNoEntry: false })?.size ?? 0;
  }

  freeBytes(): number {
    const { bavail, bsize } = statfsSync(this.#directory);
    return bavail * bsize;
  }

  remove(ref: ItemRef, forms: readonly Form[] = FORMS): void {
    for (const form of forms) unlinkQuickly(this.path(ref, form));
  }

  /** Removes everything else: what a crash left between a transaction and the clean-up that follows it. */
  keepOnly(wanted: Iterable<readonly [ItemRef, Form]>): void {
    const strays = new Set(readdirSync(this.#directory));
    if (strays.size === 0) return;
    for (const [ref, form] of wanted) strays.delete(basename(this.path(ref, form)));
    for (const name of strays) rmSync(join(this.#directory, name), { force: true, recursive: true });
  }
}
