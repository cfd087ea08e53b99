import * as openpgp from 'openpgp';
import { messageOf, TipdeskError } from '../errors.ts';

/** Instances outlive the expiry dates of their keys, and the server goes on using them. So no date is checked. */
const ANY_DATE = null as unknown as Date;

const encrypt = async (binary: Uint8Array, encryptionKeys: openpgp.PublicKey[]): Promise<Uint8Array> =>
  openpgp.encrypt({
    message: await openpgp.createMessage({ binary }),
    encryptionKeys,
    date: ANY_DATE,
    format: 'binary',
  });

export const fingerprintOf = (key: openpgp.Key): string => key.getFingerprint().toUpperCase();

export function encryptSecret(secret: Uint8Array, key: openpgp.PublicKey): Promise<Uint8Array> {
  return encrypt(secret, [key]).catch((error) => {
    throw new TipdeskError(
      'bad-key',
      `The key ${fingerprintOf(key)} cannot be used for encryption: ${messageOf(error)}`,
    );
  });
}

export async function encryptReply(text: string, sourceKey: string, ours: openpgp.PublicKey[]): Promise<string> {
  try {
    const theirs = await openpgp.readKey({ armoredKey: sourceKey });
    const message = await encrypt(new TextEncoder().encode(text), [theirs, ...ours]);
    return openpgp.armor(openpgp.enums.armor.message, message, undefined, undefined, undefined, true);
  } catch {
    throw new TipdeskError(
      'bad-key',
      "The source's key on the server is unusable, so the reply was not sent. Its text is kept.",
    );
  }
}
