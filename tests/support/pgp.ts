import * as openpgp from 'openpgp';
import { submissionKey } from './demo.ts';

export const { privateKey: strangerKey } = await openpgp.generateKey({ userIDs: [{ name: 'Test' }], format: 'object' });

/** To the submission key and in binary, unless `options` say otherwise. */
export async function encrypted(content, options = {}) {
  const message = await openpgp.createMessage({ binary: Buffer.from(content) });
  return Buffer.from(await openpgp.encrypt({ message, encryptionKeys: submissionKey, format: 'binary', ...options }));
}

export const armored = async (content, options) => `${await encrypted(content, { format: 'armored', ...options })}`;

export const COMPRESSED = { config: { preferredCompressionAlgorithm: openpgp.enums.compression.zlib } };

export const flipped = (bytes, index) => Buffer.from(bytes.with(index, bytes.at(index) ^ 1));

/** Encrypts packets as they are, where OpenPGP.js would wrap them as literal data. */
export async function encryptedPackets(packets) {
  const sessionKey = await openpgp.generateSessionKey({ encryptionKeys: submissionKey });
  const data = new openpgp.SymEncryptedIntegrityProtectedDataPacket();
  Object.assign(data, { version: 1, packets: { write: () => packets } });
  await data.encrypt(openpgp.enums.symmetric[sessionKey.algorithm], sessionKey.data);
  const list = new openpgp.PacketList();
  list.push(data);
  const wrapped = await openpgp.encryptSessionKey({ ...sessionKey, encryptionKeys: submissionKey, format: 'binary' });
  return Buffer.concat([wrapped, list.write()]);
}
