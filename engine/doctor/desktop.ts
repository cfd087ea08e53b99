import { spawnSync } from 'node:child_process';

const PACKAGES = { 'Gtk-4.0': 'gir1.2-gtk-4.0', 'Adw-1': 'gir1.2-adw-1' };

/** Prints each library that is absent or too old, or else "display" if none can be opened. */
const PROBE = `
const lacking = [['Gtk', '4.0', 8], ['Adw', '1', 2]].filter(([name, version, minor]) => {
  try {
    imports.gi.versions[name] = version;
    return imports.gi[name].get_minor_version() < minor;
  } catch {
    return true;
  }
});
print(lacking.map(([name, version]) => name + '-' + version).join(' ') || (imports.gi.Gtk.init_check() ? '' : 'display'));`;

/** `missing` are the Debian packages that the desktop inbox still needs. */
export function probeDesktop(): { missing: string[]; display: boolean } {
  const { error, stdout } = spawnSync('gjs', ['-c', PROBE], { encoding: 'utf8' });
  const libraries = Object.entries(PACKAGES).filter(([library]) => error || stdout.includes(library));
  const missing = [...(error ? ['gjs'] : []), ...libraries.map(([, name]) => name)];
  return { missing, display: missing.length === 0 && !stdout.includes('display') };
}
