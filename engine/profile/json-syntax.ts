// JSON.parse names no line, quotes text that may hold a password, and lets the last of two equal keys win in silence.
import { printParseErrorCode, visit } from 'jsonc-parser';

const CAUSES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'names and text must stand in straight double quotes, with plain spaces between them',
  PropertyNameExpected: 'a name in double quotes is expected, and no comma may follow the last setting',
  ValueExpected: 'a value is expected, and no comma may follow the last one',
  InvalidCommentToken: 'JSON allows no comments',
  InvalidEscapeCharacter: 'a backslash must be written twice',
  UnexpectedEndOfString: 'a closing quote is missing',
};

/** The first thing that keeps the text from being one JSON object, with its line and column. */
export function syntaxFault(text: string): string | undefined {
  const faults: string[] = [];
  const at = (line: number, column: number, cause: string): void =>
    void faults.push(`line ${line + 1}, column ${column + 1}: ${cause}`);
  const names = new Set<string>();
  visit(
    text,
    {
      onObjectProperty(name, _offset, _length, line, column, path) {
        if (path().length > 0) return;
        if (names.has(name)) at(line, column, `"${name}" is set twice`);
        names.add(name);
      },
      onError(error, _offset, _length, line, column) {
        const code = printParseErrorCode(error);
        at(line, column, CAUSES[code] ?? code.replace(/\B[A-Z]/g, ' $&').toLowerCase());
      },
    },
    { disallowComments: true },
  );
  if (!text.trim()) return 'it is empty';
  return faults[0] ?? (text.trimStart().startsWith('{') ? undefined : 'it must be one object, in { and }');
}
