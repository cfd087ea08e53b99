import { InvalidArgumentError } from 'commander';

/** Parses an option that is a number in a range. */
export const between =
  (least: number, most: number, kind: 'number' | 'whole number' = 'number') =>
  (text: string): number => {
    const value = text.trim() ? Number(text) : Number.NaN;
    if (value >= least && value <= most && (kind === 'number' || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Give a ${kind} from ${least} to ${most}.`);
  };

/** Collects an option that may be given more than once. */
export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const PORT_OPTION = [
  '--port <N>',
  'the port on 127.0.0.1 (default: a free one)',
  between(0, 65_535, 'whole number'),
] as const;
