// A payload is a random nonce, then the event as msgpack under AES-256-GCM. The row's position is authenticated with
// it, so rows cannot be reordered.
import type { KeyObject } from 'node:crypto';
import { catalogue, type Entry } from '../../events/index.ts';
import { upgradeEvent } from '../../migrations/events/index.ts';
import { NONCE_BYTES, seal, unseal } from '../crypto/seal.ts';
import { TipdeskError } from '../errors.ts';
import { pack, unpack } from '../msgpack.ts';

const context = Buffer.alloc(8);

function contextOf(position: number): Buffer {
  context.writeDoubleBE(position);
  return context;
}

export function sealEntry(key: KeyObject, nonce: Buffer, entry: Entry): Buffer {
  const plain = pack([catalogue[entry.type].version, entry]);
  return Buffer.concat([nonce, ...seal(key, nonce, plain, contextOf(entry.position))]);
}

export function unsealEntry(key: KeyObject, position: number, payload: Buffer): Entry {
  const plain = unseal(key, payload.subarray(0, NONCE_BYTES), payload.subarray(NONCE_BYTES), contextOf(position));
  if (!plain) {
    throw new TipdeskError(
      'profile',
      `The journal is damaged at event ${position}. It was not changed. Restore a copy, or make a new profile and sync.`,
    );
  }
  const [version, entry] = unpack(plain) as [number, Entry];
  const current = catalogue[entry.type]?.version ?? 0;
  if (version > current) {
    throw new TipdeskError(
      'newer-version',
      `This profile was written by a newer version of Tipdesk (event ${position} is ${entry.type} version ${version}). ` +
        'It was not changed. Upgrade Tipdesk to open it.',
    );
  }
  return version === current ? entry : upgradeEvent(entry, version);
}
