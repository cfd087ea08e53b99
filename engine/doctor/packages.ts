// Programs that single features need. Where the key depends on one, the key's own check reports the fault.
import { probeDesktop } from './desktop.ts';
import { canRun, type Finding, findingsOf } from './finding.ts';

/** Each feature's programs, with their Debian packages. */
type Needs = Readonly<Record<string, Readonly<Record<string, string>>>>;

const ON_LINUX: Needs = {
  'keys in a GnuPG key ring': { gpg: 'gnupg' },
  printing: { lp: 'cups-client', lpstat: 'cups-client', 'pango-view': 'pango1.0-tools', pdfunite: 'poppler-utils' },
  'export to an encrypted drive': { udisksctl: 'udisks2', lsblk: 'util-linux' },
};

const ON_QUBES: Needs = {
  'split GPG': { 'qubes-gpg-client': 'qubes-gpg-split' },
  'opening files in a disposable': { 'qvm-open-in-vm': 'qubes-core-agent' },
  'export and printing': { 'qrexec-client-vm': 'qubes-core-qrexec' },
};

export function checkPackages(qubes: boolean): Finding[] {
  const { ok, warning } = findingsOf('packages');
  const finding = (feature: string, lacking: readonly string[]): Finding =>
    lacking.length === 0
      ? ok(`Installed for ${feature}.`)
      : warning(`Missing for ${feature}.`, `If you need that: sudo apt install ${[...new Set(lacking)].join(' ')}`);
  const features = Object.entries(qubes ? ON_QUBES : ON_LINUX).map(([feature, programs]) =>
    finding(
      feature,
      Object.entries(programs).flatMap(([program, from]) => (canRun(program) ? [] : [from])),
    ),
  );
  return [...features, finding('the desktop inbox', probeDesktop().missing)];
}
