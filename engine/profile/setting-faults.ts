// Says what is wrong with a setting, and what was probably meant. No message repeats a value that could be private.
import { distance } from 'fastest-levenshtein';
import type * as z from 'zod';

const KINDS: Readonly<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  string: 'text in double quotes',
  array: 'a list in [ and ]',
  tuple: 'a list in [ and ]',
};

/** Leaves the user's name, and hides what follows it. */
export const hidePasswords = (text: string): string => text.replace(/:(?!\/\/)\S*@/g, ':***@');

export function nearest(word: string, choices: readonly string[]): string {
  const fold = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, '');
  const given = fold(word);
  const farness = (choice: string): number => {
    const edits = distance(given, choice) / Math.max(given.length, choice.length);
    return choice.includes(given) || given.includes(choice) ? edits / 2 : edits;
  };
  return choices.reduce((best, choice) => (farness(fold(choice)) < farness(fold(best)) ? choice : best));
}

export const unknownSetting = (name: string, names: readonly string[]): string =>
  `${hidePasswords(name)}: is not a setting (the nearest is ${nearest(name, names)})`;

function insteadOf(input: unknown, expected: string): string {
  const text = String(input).trim().toLowerCase();
  if (input === null) return ' (to have the default, leave the setting out)';
  if (expected === 'int' && typeof input === 'number') return ` (the nearest is ${Math.round(input)})`;
  if (expected === 'number' && typeof input === 'string' && /^-?\d+(\.\d+)?$/.test(text)) {
    return ` (write ${Number(text)}, without quotes)`;
  }
  if (expected !== 'boolean') return '';
  if (/^(true|false)$/.test(text)) return ` (write ${text}, without quotes)`;
  if (/^(y|yes|on|1)$/.test(text)) return ' (the nearest is true)';
  return ` (the nearest is ${/^(n|no|off|0)$/.test(text) ? false : nearest(text, ['false', 'true'])})`;
}

function causeOf(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? issue.expected}${insteadOf(issue.input, issue.expected)}`;
    case 'invalid_value': {
      const choices = issue.values.map(String);
      return `must be ${choices.join(' or ')} (the nearest is ${nearest(String(issue.input), choices)})`;
    }
    case 'too_small':
      return issue.origin === 'number' ? `must be at least ${issue.minimum}` : 'must not be empty';
    case 'too_big':
      return `must be at most ${issue.maximum}`;
    default:
      return issue.message;
  }
}

/** The issues must come from a parse with `reportInput`. */
export const faultsOf = (issues: readonly z.core.$ZodIssue[], names: readonly string[]): string[] =>
  issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((name) => unknownSetting(name, names))
      : [[issue.path.join('.'), causeOf(issue)].filter(Boolean).join(': ')],
  );
