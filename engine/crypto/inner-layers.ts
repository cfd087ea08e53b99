// Opens what a source encrypted to the submission key before sending it. A layer that will not open never costs the
// item: what is around it is kept. Only a failure of this computer or of the key qube fails it, to be tried again.
import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { type InnerFault, innerFaults } from '../../events/downloads.ts';
import { TipdeskError } from '../errors.ts';
import { capped } from '../files/capped.ts';
import { readSealed, readSealedChunk, type SealedFile, writeSealed } from '../files/sealed-file.ts';
import { limits } from '../limits.ts';
import type { FileTask, InnerFile, Layers, OpenedText } from './cipher.ts';
import type { Keys } from './keys.ts';
import { isBinary, startsEncrypted } from './packets.ts';
import { KEY_BYTES } from './seal.ts';

/** A byte order mark is part of what the source sent. */
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
const ARMORED_BLOCK = /^\s*([\s\S]*?-----END PGP MESSAGE-----)([\s\S]*)$/;

async function peel<Content>(
  received: Content,
  headOf: (content: Content) => Uint8Array,
  open: (content: Content, layer: number) => Promise<Content>,
): Promise<[Content, Layers]> {
  let content = received;
  for (let innerLayers = 0; ; innerLayers++) {
    if (!startsEncrypted(headOf(content))) return [content, { innerLayers, innerFault: null }];
    if (innerLayers === limits.innerLayers) return [content, { innerLayers, innerFault: 'too-deep' }];
    try {
      content = await open(content, innerLayers);
    } catch (error) {
      const code = error instanceof TipdeskError ? error.code : null;
      const innerFault: InnerFault | undefined = innerFaults.find((fault) => fault === code);
      if (!innerFault) throw error;
      return [content, { innerLayers, innerFault }];
    }
  }
}

export async function openInnerText(received: Uint8Array, keys: Keys): Promise<OpenedText> {
  const open = async (content: Uint8Array): Promise<Uint8Array> => {
    const [, block, after = ''] = (!isBinary(content) && ARMORED_BLOCK.exec(utf8.decode(content))) || [];
    const plain = await keys.decrypt(block ? Buffer.from(block) : content);
    // Words that the source typed below the block must not vanish with it.
    return after.trim() ? Buffer.concat([plain, Buffer.from(after)]) : plain;
  };
  const [opened, layers] = await peel(received, (content) => content, open);
  return { text: utf8.decode(opened), textAsReceived: layers.innerLayers ? utf8.decode(received) : null, ...layers };
}

/** The file as received stays, and of the layers only the innermost that opened. */
export async function openInnerFile(task: FileTask, keys: Keys, maxBytes: number): Promise<InnerFile> {
  type Layer = SealedFile & { readonly size?: number };
  const open = async (outer: Layer, layer: number): Promise<Layer> => {
    const inner = { path: task.innerPaths[layer] as string, key: randomBytes(KEY_BYTES).toString('hex') };
    return { ...inner, size: await writeSealed(inner, capped(keys.decryptStream(readSealed(outer)), maxBytes)) };
  };
  const received: Layer = { path: task.sealedPath, key: task.fileKey };
  const [opened, layers] = await peel(received, (file) => readSealedChunk(file, 0).bytes, open);
  for (const path of task.innerPaths) if (path !== opened.path) rmSync(path, { force: true });
  return { ...layers, innerSize: opened.size ?? null, innerKey: opened === received ? null : opened.key };
}
