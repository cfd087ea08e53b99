// What both inboxes say about updates.
export const updateStrings = {
  question:
    'Check for new versions of Tipdesk? It would ask the update feed at most twice a day, through your proxy if you ' +
    'have one, and never install anything.',
  yes: 'Check for updates',
  no: 'No, thanks',
  toggle: 'Check for updates',
  unavailable: {
    'no-feed': 'Update checks are off: no feed is set',
    'no-network': 'Update checks are off: no network here',
  },
  release: 'New version available',
  releaseLead: (version: string, running: string | null) =>
    `Version ${version} is out, and you have ${running}. Tipdesk installs nothing by itself: get it from where you ` +
    'got this one, or ask your administrator.',
  changelog: 'Changelog',
  noChangelog: 'This release has no changelog.',
  error: 'Update error',
  errorLead: (inARow: number) =>
    `${inARow > 1 ? `The last ${inARow} checks` : 'The last check'} for a new version failed. Your conversations ` +
    'are not affected.',
  advice:
    'Tipdesk tries again 12 hours after the last try. If this goes on, check that Tor or your network is connected, ' +
    'and send the text above to your administrator, who can check the "updateFeed" and "proxy" settings.',
  copy: 'Copy the error',
  copied: 'Copied',
} as const;
