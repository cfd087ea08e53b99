// Everything that the window says: the web inbox's wording, so that the two speak alike, and what only a window needs.
import { number } from '../../web/page/format.ts';
import { t as shared } from '../../web/page/strings.ts';

export { fullTime, preciseTime, shortTime, size } from '../../web/page/format.ts';

export const t = {
  ...shared,
  window: {
    stopped: 'Tipdesk is not running',
    stoppedHelp: 'Your conversations and your outbox are safe. Close this window and start Tipdesk again.',
    none: [shared.conversation.none[0], 'Choose a source, or press Ctrl+? for the keyboard shortcuts.'],
    earlier: (n: number) => `Show earlier (${number(n)} more)`,
    later: (n: number) => `Show later (${number(n)} more)`,
    readAll: (n: number) => `Read all ${number(n)} characters`,
    wholeText: 'Whole text',
    chooseFolder: 'Save in folder',
    saveHere: 'Save',
    saved: (path: string) => `Saved as ${path}`,
    saveArchive: `${shared.exports.save}…`,
    unencrypted: 'You choose where the archive goes. It is not encrypted.',
    jobRunning: 'Close during an export or print job?',
    jobRunningEffect: 'The job may be interrupted, and will not be repeated.',
    unsaved: 'Close without saving?',
    unsavedEffect: 'A reply that you were typing could not be saved, and will be lost.',
    quit: 'Quit',
    groups: { general: 'General', sources: 'Sources', conversation: 'Conversation' },
  },
} as const;
