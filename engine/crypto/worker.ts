// The entry point of a cryptography thread.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { expose } from 'comlink';
import { endpointOf } from '../channel/link.ts';
import { portLink } from '../channel/port-link.ts';
import { type Result, toResult } from '../errors.ts';
import type { CipherOptions } from './cipher.ts';
import { LocalCipher } from './local-cipher.ts';

export type CipherCall = (method: keyof LocalCipher, args: unknown[]) => Promise<Result<unknown>>;

const cipher = new LocalCipher(workerData as CipherOptions);
const call: CipherCall = (method, args) => toResult(() => Reflect.apply(cipher[method], cipher, args));

expose(call, endpointOf(portLink(parentPort as MessagePort)));
