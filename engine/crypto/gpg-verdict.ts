// What a decryption came to, by gpg's status lines. Crafted input can make gpg exit with 0, and a good message with a
// stranger's signature makes it exit with 2, so the exit status decides nothing alone.
import type { Ending } from './gpg-process.ts';

export type Verdict = 'decrypted' | 'no-key' | 'corrupt' | 'unavailable';

const STEPS = ['BEGIN_DECRYPTION', 'PLAINTEXT', 'DECRYPTION_OKAY', 'END_DECRYPTION'];
const FAULTS = ['DECRYPTION_FAILED', 'BADMDC', 'ERRMDC', 'NODATA', 'UNEXPECTED', 'NEED_PASSPHRASE_SYM'];
const GPG_FAILED = 2;
/** Of libgpg-error: bad passphrase, timeout, no agent, no pinentry, pinentry, cancelled, no card, no passphrase, all cancelled. */
const PASSING_ERRORS = [11, 62, 77, 85, 86, 99, 112, 177, 198];
const SYSTEM_ERROR = 0x8000;

const isPassing = (error: number): boolean => (error & SYSTEM_ERROR) !== 0 || PASSING_ERRORS.includes(error & 0xffff);

/** `ours` are the key ids whose private keys are known to be there. */
export function verdictOn({ code, status }: Ending, ours: ReadonlySet<string>): Verdict {
  const lines = (keyword: string) => status.filter(([first]) => first === keyword);
  const steps = status.map(([keyword = '']) => keyword).filter((keyword) => STEPS.includes(keyword));
  const [, mdc = '0', , aead = '0'] = lines('DECRYPTION_INFO')[0] ?? [];
  const whole =
    steps.join() === STEPS.join() &&
    lines('DECRYPTION_KEY').length === 1 &&
    (aead !== '0' || (mdc !== '0' && lines('GOODMDC').length === 1)) &&
    FAULTS.every((keyword) => lines(keyword).length === 0);
  if (whole && (code === 0 || (code === GPG_FAILED && lines('ERRSIG').length > 0))) return 'decrypted';

  // Any other ending is that of qrexec or of a signal, and says nothing about the message.
  if (code !== 0 && code !== GPG_FAILED && lines('BADSIG').length === 0) return 'unavailable';
  if (lines('DECRYPTION_KEY').length > 0) return 'corrupt';
  const errors = lines('ERROR').filter(([, where]) => where === 'pkdecrypt_failed');
  if (errors.some(([, , error = '']) => isPassing(Number.parseInt(error, 10)))) return 'unavailable';
  const missing = lines('NO_SECKEY').map(([, keyId = '']) => keyId.toLowerCase());
  // gpg says this of its own keys when it cannot reach its agent.
  if (missing.some((keyId) => ours.has(keyId) && errors.length === 0)) return 'unavailable';
  if (missing.length > 0 && missing.length >= lines('ENC_TO').length && !missing.some((keyId) => ours.has(keyId)))
    return 'no-key';
  return status.length === 0 ? 'unavailable' : 'corrupt';
}
