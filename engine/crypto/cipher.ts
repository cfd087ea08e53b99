import type { Config } from '../profile/config.ts';

export interface CipherOptions {
  readonly config: Config;
  /** Tried on each key that has a passphrase. */
  readonly passphrases: readonly string[];
}

export interface OpenedText {
  readonly text: string;
}

export interface FileTask {
  readonly ciphertextPath: string;
  /** SHA-256 of the ciphertext, as the server gave it. */
  readonly checksum: string;
  readonly sealedPath: string;
  /** Hex. */
  readonly fileKey: string;
}

export interface OpenedFile {
  readonly fileName: string | null;
  readonly size: number;
}

/** Everything that the engine does with OpenPGP. */
export interface Cipher {
  /** The submission keys'. */
  fingerprints(): Promise<string[]>;
  /** Fails with `key-locked` unless every key is ready for use. */
  unlock(): Promise<void>;
  sealSecret(secret: Uint8Array, fingerprint: string): Promise<Uint8Array>;
  openSecret(sealed: Uint8Array): Promise<Uint8Array>;
  /** Armored, to the source and to the submission keys. Fails rather than leave either out. */
  encryptReply(text: string, sourceKey: string): Promise<string>;
  openText(ciphertext: Uint8Array): Promise<OpenedText>;
  /** Verifies, decrypts, unpacks and seals. What it wrote counts for nothing unless it succeeds. */
  openFile(task: FileTask, signal?: AbortSignal): Promise<OpenedFile>;
  close(): Promise<void>;
}
