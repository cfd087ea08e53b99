import { readFileSync, statSync } from 'node:fs';
import { type Key, type PrivateKey, readKeys } from 'openpgp';
import { messageOf, systemCode, TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';
import { decodeText } from '../profile/decode-text.ts';

const ARMORED_KEY = /-----BEGIN PGP (PRIVATE|PUBLIC) KEY BLOCK-----[\s\S]*?-----END PGP \1 KEY BLOCK-----/g;
const EXPORT_HINT = 'Export the submission key with: gpg --export-secret-keys --armor FINGERPRINT';

const badKey = (path: string, fault: string): TipdeskError =>
  new TipdeskError('bad-key', `The key file ${path} ${fault}`);

function readBytes(path: string): Buffer {
  try {
    if (statSync(path).size <= limits.keyFileBytes) return readFileSync(path);
  } catch (error) {
    const cause = { ENOENT: 'does not exist', EISDIR: 'is a folder' }[systemCode(error)];
    throw badKey(
      path,
      `${cause ?? `cannot be read (${systemCode(error)})`}. Check the path, and that its drive is attached.`,
    );
  }
  throw badKey(path, `is too large to be an OpenPGP key. ${EXPORT_HINT}`);
}

async function parse(bytes: Buffer): Promise<Key[]> {
  const blocks = decodeText(bytes).replaceAll('\u00a0', ' ').match(ARMORED_KEY);
  if (!blocks) return readKeys({ binaryKeys: bytes });
  // Mail and editors indent lines and change their endings; armor means the same either way.
  const tidy = (block: string): string => block.replace(/\r\n?/g, '\n').replace(/^[^\S\n]+|[^\S\n]+$/gm, '');
  return (await Promise.all(blocks.map((block) => readKeys({ armoredKeys: tidy(block) })))).flat();
}

const canDecrypt = (key: Key): key is PrivateKey =>
  key.isPrivate() && key.getKeys().some(({ keyPacket }) => 'isDummy' in keyPacket && !keyPacket.isDummy());

/** The private keys in a file, binary or armored. */
export async function readKeyFile(path: string): Promise<PrivateKey[]> {
  const keys = await parse(readBytes(path)).catch((error) => {
    throw badKey(path, `is not an OpenPGP key, or is damaged (${messageOf(error)}). ${EXPORT_HINT}`);
  });
  const usable = keys.filter(canDecrypt);
  if (usable.length > 0) return usable;
  throw badKey(path, `holds only a public key. Tipdesk needs the private (secret) key to decrypt. ${EXPORT_HINT}`);
}
