import type { EngineApi, ViewValue } from '../../../../engine/channel/client.ts';
import { t } from '../strings.ts';

export type Job = ViewValue<'export-jobs'>[number];
export type Selection = Parameters<EngineApi['print']>[0]['selection'];
export type Target = 'drive' | 'printer' | 'download';

/** What the journalist wants to take out. */
export interface ExportRequest {
  readonly print: boolean;
  readonly selection: Selection;
  /** Names it, in a source's or the server's words. */
  readonly subject: string;
}

export const wordsFor = ({ to }: { to: Job['to'] }) => (to === 'printer' ? t.exports.printing : t.exports.exporting);

export const needsPassphrase = ({ status }: Pick<Job, 'status'>): boolean =>
  status === 'ERROR_UNLOCK_LUKS' || status === 'DEVICE_LOCKED';

export const wentWrong = ({ state }: Job): boolean => !['running', 'done', 'cancelled'].includes(state);
