import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';

export interface Question {
  readonly text: string;
  /** What is typed is not shown. */
  readonly secret?: boolean;
}

/** Asks on the terminal, or takes one line of standard input for each question. Fewer answers mean that input ended. */
export async function ask(questions: readonly Question[]): Promise<string[]> {
  const terminal = process.stdin.isTTY === true;
  let muted = false;
  const output = new Writable({
    write(chunk: Buffer, _encoding, done) {
      if (terminal && !muted) process.stderr.write(chunk);
      done();
    },
  });
  const reader = createInterface({ input: process.stdin, output, terminal, historySize: 0, crlfDelay: Infinity });
  reader.on('SIGINT', () => {
    reader.close();
    process.kill(process.pid, 'SIGINT');
  });
  const lines = reader[Symbol.asyncIterator]();
  const answers: string[] = [];
  for (const { text, secret = false } of questions) {
    reader.setPrompt(text);
    reader.prompt();
    muted = secret;
    const line = await lines.next();
    muted = false;
    if (terminal && (secret || line.done)) process.stderr.write('\n');
    if (line.done) break;
    answers.push(line.value.replace(/^\ufeff/, ''));
  }
  reader.close();
  return answers;
}
