// Which volume an export may go to: the one encrypted volume of the one removable drive.
import * as z from 'zod';
import { limits } from '../limits.ts';
import { type Ran, run } from './program.ts';
import { Refusal } from './statuses.ts';

/** Older versions of lsblk give flags and numbers as strings. */
const number = z.coerce.number();
const word = z.string().nullable();
const blockDevice = z.object({
  name: z.string().startsWith('/dev/'),
  type: word,
  size: number,
  rm: number,
  ro: number,
  tran: word,
  fstype: word,
  mountpoint: word,
  get children() {
    return z.array(blockDevice).optional();
  },
});
type BlockDevice = z.output<typeof blockDevice>;

const LSBLK = ['--json', '--paths', '--bytes', '--output', 'NAME,TYPE,SIZE,RM,RO,TRAN,FSTYPE,MOUNTPOINT'];
const SYSTEM_MOUNT = /^(\/|\[SWAP\]|\/(home|usr|var|efi)|\/(boot|live|lib\/live|run\/live)(\/.*)?)$/;

export interface Volume {
  readonly device: string;
  /** Null while it is locked. */
  readonly cleartext: string | null;
  readonly mountpoint: string | null;
}

export const udisks = (verb: string, device: string, ...more: string[]): Promise<Ran> =>
  run('udisksctl', [verb, '--block-device', device, ...more], { from: 'udisks2' });

/** A computer may itself run from a USB drive. */
const holdsSystem = ({ mountpoint, children = [] }: BlockDevice): boolean =>
  SYSTEM_MOUNT.test(mountpoint ?? '') || children.some(holdsSystem);

/** A card reader without a card has no size. */
const isRemovable = (disk: BlockDevice): boolean =>
  disk.type === 'disk' && disk.size > 0 && (disk.tran === 'usb' || disk.rm === 1) && !holdsSystem(disk);

const cleartextOf = ({ children = [] }: BlockDevice): BlockDevice | undefined =>
  children.length === 1 && children[0]?.type === 'crypt' ? children[0] : undefined;

async function isEncrypted(volume: BlockDevice): Promise<boolean> {
  if (volume.fstype === 'crypto_LUKS') return true;
  return Boolean(cleartextOf(volume)) && /IdType:\s+crypto_TCRYPT/.test((await udisks('info', volume.name)).stdout);
}

async function listDisks(signal?: AbortSignal): Promise<BlockDevice[]> {
  const { ok, stdout } = await run('lsblk', LSBLK, { from: 'util-linux', signal, timeoutMs: limits.deviceCheckMs });
  try {
    return z.object({ blockdevices: z.array(blockDevice) }).parse(ok && JSON.parse(stdout)).blockdevices;
  } catch {
    throw new Refusal('DEVICE_ERROR');
  }
}

export async function findVolume(signal?: AbortSignal): Promise<Volume> {
  const [disk, another] = (await listDisks(signal)).filter(isRemovable);
  if (!disk) throw new Refusal('NO_DEVICE_DETECTED');
  if (another) throw new Refusal('MULTI_DEVICE_DETECTED');
  const encrypted: BlockDevice[] = [];
  for (const each of [disk, ...(disk.children ?? [])]) if (await isEncrypted(each)) encrypted.push(each);
  const [volume] = encrypted;
  if (!volume || encrypted.length > 1 || disk.ro || volume.ro) throw new Refusal('INVALID_DEVICE_DETECTED');
  const cleartext = cleartextOf(volume);
  return { device: volume.name, cleartext: cleartext?.name ?? null, mountpoint: cleartext?.mountpoint ?? null };
}
