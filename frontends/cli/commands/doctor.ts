import type { Command } from 'commander';
import type { Finding } from '../../../engine/doctor/finding.ts';
import { profilePaths } from '../../../engine/profile/paths.ts';
import { profileOf, settingsOf, unlocker } from '../engine.ts';
import { note, print, printJson } from '../terminal.ts';

const lineOf = ({ level, check, message, mend }: Finding): string =>
  `${(level === 'fault' ? 'FAULT' : level).padEnd(9)}${check.padEnd(13)}${message}${mend ? `\n${' '.repeat(22)}To mend: ${mend}` : ''}`;

/** Asks for those that are needed. What goes wrong here is found again, and reported, by the checks. */
async function passphrasesFor(command: Command): Promise<readonly string[]> {
  const { KeyFiles } = await import('../../../engine/crypto/key-files.ts');
  const { readConfig } = await import('../../../engine/profile/layers.ts');
  let known: readonly string[] = [];
  await unlocker(command)(async (passphrases) => {
    known = passphrases;
    const { keys } = readConfig(profilePaths(profileOf(command)), await settingsOf(command));
    await new KeyFiles(keys, passphrases).unlock();
  }).catch(() => {});
  return known;
}

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .summary('check the profile and this computer, and say how to mend what is wrong')
    .description(
      'Check settings, permissions, space, key, projections, proxy, server and optional packages. It does not sign ' +
        'in. The exit status is 1 if there is a fault, and 0 if there are only warnings.',
    )
    .option('--offline', 'do not contact the proxy or the server')
    .option('--json', 'print [{check, level, message, mend}]')
    .action(async ({ offline = false, json }: { offline?: boolean; json?: boolean }, command: Command) => {
      const { examine } = await import('../../../engine/doctor/doctor.ts');
      const [settings, passphrases] = [await settingsOf(command), await passphrasesFor(command)];
      const findings: Finding[] = [];
      for await (const finding of examine({ profile: profileOf(command), settings, passphrases, offline })) {
        findings.push(finding);
        if (!json) print(lineOf(finding));
      }
      const count = (wanted: Finding['level']): number => findings.filter(({ level }) => level === wanted).length;
      if (json) printJson(findings);
      else note(`Faults: ${count('fault')}. Warnings: ${count('warning')}.`);
      if (count('fault') > 0) process.exitCode = 1;
    });
}
