import System from 'system';
import { runInbox } from './application.ts';

System.exit(runInbox(System.programArgs));
