import System from 'system';
import { runInbox } from './application.ts';

// The bridge's command comes as one JSON array, because GJS would take a bare --profile for its own option.
System.exit(runInbox(JSON.parse(System.programArgs[0] ?? '["tipdesk", "bridge"]')));
