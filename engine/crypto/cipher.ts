import type { InnerFault } from '../../events/downloads.ts';
import type { Config } from '../profile/config.ts';

export interface CipherOptions {
  readonly config: Config;
  /** Tried on each key that has a passphrase. */
  readonly passphrases: readonly string[];
  /** The public keys, if they are known already. It spares a call to gpg. */
  readonly publicKeys?: Uint8Array;
}

/** The encryption that the source added before sending. */
export interface Layers {
  readonly innerLayers: number;
  readonly innerFault: InnerFault | null;
}

export interface OpenedText extends Layers {
  readonly text: string;
  /** Null unless an inner layer was opened. */
  readonly textAsReceived: string | null;
}

export interface FileTask {
  readonly ciphertextPath: string;
  /** SHA-256 of the ciphertext, as the server gave it. */
  readonly checksum: string;
  readonly sealedPath: string;
  /** Where the content of each inner layer goes. */
  readonly innerPaths: readonly string[];
  /** Hex. */
  readonly fileKey: string;
}

export interface ReceivedFile {
  readonly fileName: string | null;
  readonly size: number;
}

export interface InnerFile extends Layers {
  readonly innerSize: number | null;
  /** Hex. */
  readonly innerKey: string | null;
}

export type OpenedFile = ReceivedFile & InnerFile;

/** Everything that the engine does with OpenPGP. */
export interface Cipher {
  /** The submission keys'. */
  fingerprints(): Promise<string[]>;
  /** Fails with `key-locked` unless every key is ready for use. */
  unlock(): Promise<void>;
  sealSecret(secret: Uint8Array, fingerprint: string): Promise<Uint8Array>;
  openSecret(sealed: Uint8Array): Promise<Uint8Array>;
  /** Armored, to the source and to the submission keys, or only the reply key. Fails rather than leave either out. */
  encryptReply(text: string, sourceKey: string): Promise<string>;
  openText(ciphertext: Uint8Array): Promise<OpenedText>;
  /** Verifies, decrypts, unpacks and seals. What it wrote counts for nothing unless it succeeds. */
  openFile(task: FileTask, signal?: AbortSignal): Promise<OpenedFile>;
  close(): Promise<void>;
}
