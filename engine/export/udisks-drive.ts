// An encrypted drive on ordinary Linux. However a job ends, the drive is unmounted and locked, or the answer says not.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Scratch } from '../files/scratch.ts';
import { limits } from '../limits.ts';
import { type Delivery, type Destination, reportOf } from './destination.ts';
import { copyToDrive } from './drive-copy.ts';
import { findVolume, udisks, type Volume } from './find-volume.ts';
import type { Partials } from './partials.ts';
import { Refusal, type Report, report } from './statuses.ts';

/** Otherwise udisksctl may ask for authorisation on a terminal that nobody is watching. */
const QUIETLY = '--no-user-interaction';
const WRONG_PASSPHRASE = /incorrect passphrase|no key available|activate device: operation not permitted/i;

function unlock(device: string, passphrase: string | undefined, scratch: Scratch): Promise<void> {
  if (!passphrase) throw new Refusal('DEVICE_LOCKED');
  return scratch.withFolder(Buffer.byteLength(passphrase), async (folder) => {
    const keyFile = join(folder, 'key');
    await writeFile(keyFile, passphrase, { mode: 0o600 });
    const { ok, stderr } = await udisks('unlock', device, QUIETLY, '--key-file', keyFile);
    if (ok || /already unlocked/i.test(stderr)) return;
    throw new Refusal(WRONG_PASSPHRASE.test(stderr) ? 'ERROR_UNLOCK_LUKS' : 'ERROR_UNLOCK_GENERIC');
  });
}

/** udisks takes a moment to see a new device, and the desktop may mount it first, so only lsblk's word counts. */
async function mount(device: string): Promise<Volume> {
  for (let tries = 1; ; tries++) {
    const volume = await findVolume();
    if (volume.device !== device) throw new Refusal('ERROR_MOUNT');
    if (volume.mountpoint || tries > limits.mountTries) return volume;
    const mounted = volume.cleartext && (await udisks('mount', volume.cleartext, QUIETLY)).ok;
    if (!mounted && tries < limits.mountTries) await setTimeout(limits.mountRetryMs);
  }
}

/** Says what is wrong, if the drive could not be locked. */
async function shut({ device, cleartext, mountpoint }: Volume): Promise<Report | null> {
  if (cleartext && mountpoint && !(await udisks('unmount', cleartext, QUIETLY)).ok) {
    return report(
      'ERROR_UNMOUNT_VOLUME_BUSY',
      'The drive is in use and still unlocked. Close what uses it, then lock it.',
    );
  }
  if ((await udisks('lock', device, QUIETLY)).ok) return null;
  return report('ERROR_EXPORT_CLEANUP', 'The drive could not be locked. Lock it before you remove it.');
}

export function udisksDrive(scratch: Scratch, partials: Partials): Destination {
  async function deliver(delivery: Delivery): Promise<Report> {
    let volume = await findVolume(delivery.signal);
    if (!volume.cleartext) await unlock(volume.device, delivery.passphrase, scratch);
    let folder: string;
    try {
      volume = await mount(volume.device);
      if (!volume.mountpoint) throw new Refusal('ERROR_MOUNT');
      folder = await copyToDrive(volume.mountpoint, delivery, partials);
    } catch (error) {
      const { status, message } = reportOf(delivery.signal.aborted ? delivery.signal.reason : error);
      const open = await shut(volume);
      return { status, message: open ? `${message} ${open.message}` : message };
    }
    const copied = `The export is in ${folder} on the drive, and was verified.`;
    const { status, message } =
      (await shut(volume)) ?? report('SUCCESS_EXPORT', 'The drive is locked. You can remove it.');
    return { status, message: `${copied} ${message}` };
  }
  return {
    check: async (signal) => report((await findVolume(signal)).cleartext ? 'DEVICE_WRITABLE' : 'DEVICE_LOCKED'),
    deliver,
  };
}
