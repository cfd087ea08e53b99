import { type Command, InvalidArgumentError } from 'commander';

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

/** A designation has two words, so forgetting its quotes is the usual cause. */
export const withQuotingHint = (error: string): string =>
  error.startsWith('error: too many arguments') ? `${error}\nPut quotes around anything that has spaces.` : error;

/** For a command that has an action as well as subcommands. Call it last, or they would inherit its leniency. */
export function refuseUnknownSubcommands(parent: Command): void {
  parent.allowExcessArguments().hook('preAction', (_parent, acting) => {
    if (acting !== parent || parent.args.length === 0) return;
    const known = parent.commands.map((each) => each.name()).join(', ');
    parent.error(`error: unknown command '${parent.args[0]}'. After '${parent.name()}' comes one of: ${known}.`);
  });
}
