import { t } from '../strings.ts';
import { Dialog } from '../ui/dialog.tsx';
import { KEYS, type Shortcut } from '../ui/shortcuts.ts';

export function ShortcutHelp({ onClose }: { onClose(): void }) {
  return (
    <Dialog title={t.shortcuts.title} lead={t.shortcuts.lead} shape="wide" onClose={onClose}>
      <dl className="shortcuts">
        {Object.entries(KEYS).map(([name, keys]) => (
          <div key={name}>
            <dt>{t.shortcuts.does[name as Shortcut]}</dt>
            <dd>
              {keys.map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}
