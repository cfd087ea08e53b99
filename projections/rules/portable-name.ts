// Names for a drive, which is likely to be FAT or exFAT and may be read on Windows.
import { fitName } from './file-name.ts';

const RESERVED = /["*/:<>?\\|\p{Cc}\p{Cs}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;

/** One visible path component. The limit is in bytes of UTF-8, which also keeps it within 255 UTF-16 units. */
export function portableName(given: string, maxBytes = 255): string {
  const fit = (name: string): string => fitName(name, '', maxBytes).replace(/[\s.]+$/, '');
  const name = fit(given.replace(RESERVED, '_').replace(/^[\s.\p{Cf}-]+/u, ''));
  return name === '' || DEVICE.test(name) ? fit(`_${name}`) : name;
}

/** Gives out names for one folder. One that is taken, whatever its case or normal form, gets a number. */
export function distinctNames(): (name: string) => string {
  const taken = new Set<string>();
  return (wanted) => {
    for (let copy = 1; ; copy++) {
      const name = copy === 1 ? wanted : fitName(wanted, ` (${copy})`);
      const folded = name.toLowerCase().toUpperCase().normalize('NFD');
      if (taken.has(folded)) continue;
      taken.add(folded);
      return name;
    }
  };
}
