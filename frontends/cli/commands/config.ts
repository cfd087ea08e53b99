import type { Command } from 'commander';
import { TipdeskError } from '../../../engine/channel/client.ts';
import { attach } from '../../../engine/channel/connect.ts';
import type { Settings } from '../../../engine/profile/config.ts';
import { type ProfilePaths, profilePaths } from '../../../engine/profile/paths.ts';
import { refuseUnknownSubcommands } from '../arguments.ts';
import { profileOf, settingsOf, unlocker } from '../engine.ts';
import { note, print, printJson } from '../terminal.ts';

const loadEdit = () => import('../../../engine/profile/edit.ts');
const loadText = () => import('../../../engine/profile/setting-text.ts');
const pathsOf = (command: Command): ProfilePaths => profilePaths(profileOf(command));
const wantsJson = (command: Command): boolean => command.optsWithGlobals<{ json?: boolean }>().json === true;

async function overview(command: Command) {
  const { overviewOf } = await import('../../../engine/profile/overview.ts');
  return overviewOf(pathsOf(command), await settingsOf(command));
}

async function showAll(_options: object, command: Command): Promise<void> {
  const { settings, faults } = await overview(command);
  if (wantsJson(command)) printJson(settings);
  else {
    const rows = Object.entries(settings);
    const width = Math.max(...rows.map(([, { from }]) => from.length));
    for (const [name, { value, from }] of rows) {
      const text = typeof value === 'string' ? value : value === null ? '-' : JSON.stringify(value);
      print(`${name.padEnd(20)}${from.padEnd(width)}  ${text}`);
    }
  }
  if (faults.length === 0) return;
  const advice = 'Mend that with "tipdesk config set" or "tipdesk config unset".';
  throw new TipdeskError(
    'profile',
    [`The settings of ${profileOf(command)} are not valid:`, ...faults, advice].join('\n  '),
  );
}

async function showOne(key: string, _options: object, command: Command): Promise<void> {
  const name = (await loadText()).settingNamed(key);
  const { settings, faults } = await overview(command);
  const fault = faults.find((each) => each.split(/[.:]/)[0] === name);
  if (fault) throw new TipdeskError('profile', `${fault}.`);
  const { value } = settings[name];
  if (wantsJson(command)) printJson(value);
  else for (const each of [value ?? []].flat()) print(String(each));
}

/** The keys that the file has, misspelt ones too. */
async function namesInFile(paths: ProfilePaths): Promise<string[]> {
  const { readConfigFile } = await import('../../../engine/profile/config-file.ts');
  return Object.keys(readConfigFile(paths)).filter((name) => name !== 'version');
}

async function change(command: Command, changesTo: (paths: ProfilePaths) => Promise<Settings>): Promise<void> {
  if (Object.keys(await settingsOf(command)).length > 0) {
    throw new TipdeskError('invalid', '--set and --no-qubes are never saved. Use: tipdesk config set KEY VALUE');
  }
  const [paths, { editConfig }] = [pathsOf(command), await loadEdit()];
  const changes = await changesTo(paths);
  const { sealed, unsealed } = await unlocker(command)((passphrases) => editConfig(paths, changes, passphrases));
  note(`Saved ${paths.config}.`);
  for (const key of sealed) note(`The profile now opens with ${key} too.`);
  for (const key of unsealed) {
    note(`The profile no longer opens with ${key}. Older copies of the profile still do.`);
    note('What was sent to that key and is not yet downloaded cannot be read until it is added again.');
  }
  if (changes.server) note('It must be the same SecureDrop instance: a sync erases the sources that it does not list.');
  for (const [name, { from }] of Object.entries((await overview(command)).settings)) {
    if (changes[name] !== undefined && from !== 'file') note(`The value of ${name} in force comes from ${from}.`);
  }
  const running = await attach({ profile: paths.directory });
  await running?.close();
  if (running) note('Tipdesk is running on this profile with the old settings. Restart it to use the new ones.');
}

const EXAMPLES = `
Examples:
  tipdesk config set proxy socks5://127.0.0.1:9050
  tipdesk config set proxy= proxyVm=sd-proxy    (several at once; an empty value removes one)
  tipdesk config add-key new.sec.asc --current`;

export function addConfig(program: Command): void {
  const config = program
    .command('config')
    .summary('show or change the settings')
    .description('Show each setting, where it comes from, and its value. Passwords are hidden.')
    .option('--json', 'print {KEY: {value, from}}, or with get the value')
    .addHelpText('after', EXAMPLES)
    .action(showAll);
  config.command('get <KEY>').description('print the value in force; a list has one entry a line').action(showOne);
  config
    .command('set <KEY> [VALUE...]')
    .description('save a value, or the entries of a list; or several settings as KEY=VALUE')
    .action((key: string, values: string[], _options: object, command: Command) =>
      change(command, async (paths) => {
        const { settingFrom, settingNamed, settingsFrom } = await loadText();
        if (key.includes('=')) return settingsFrom([key, ...values], await namesInFile(paths));
        if (values.length > 0) return settingFrom(key, values);
        throw new TipdeskError('invalid', `Give a value: tipdesk config set ${settingNamed(key)} VALUE`);
      }),
    );
  config
    .command('unset <KEY...>')
    .description('take settings out of the file, so that their defaults apply')
    .action((keys: string[], _options: object, command: Command) =>
      change(command, async (paths) => {
        const [{ settingNamed }, present] = [await loadText(), await namesInFile(paths)];
        return Object.fromEntries(keys.map((key) => [present.includes(key) ? key : settingNamed(key), undefined]));
      }),
    );
  config
    .command('add-key <KEY>')
    .description('add a key file, or a fingerprint if gpg holds the keys, and seal the profile to it')
    .option('--current', 'encrypt replies to this key, and to no other of yours')
    .action((key: string, { current = false }: { current?: boolean }, command: Command) =>
      change(command, async (paths) => (await loadEdit()).addingKey(paths, key, current)),
    );
  config
    .command('remove-key <KEY>')
    .description('remove a key, named by file or fingerprint, and its copy of the profile key')
    .action((key: string, _options: object, command: Command) =>
      change(command, async (paths) => (await loadEdit()).removingKey(paths, key)),
    );
  refuseUnknownSubcommands(config);
}
