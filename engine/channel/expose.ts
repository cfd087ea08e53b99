// Comlink by itself lets a caller walk to any property, assign to it or construct it. Here a message gets through
// only if it calls one of the given methods with plain data.
import { expose } from 'comlink';
import { TipdeskError, toProblem, toResult } from '../errors.ts';
import { endpointOf, type Link } from './link.ts';

type Methods = Readonly<Record<string, (input: never) => unknown>>;

interface Message {
  readonly id?: unknown;
  readonly type?: unknown;
  readonly path?: unknown;
  readonly argumentList?: unknown;
}

export function exposeMethods(link: Link, methods: Methods): void {
  const isCall = ({ type, path, argumentList }: Message): boolean =>
    type === 'APPLY' &&
    Array.isArray(path) &&
    path.length === 1 &&
    typeof path[0] === 'string' &&
    Object.hasOwn(methods, path[0]) &&
    Array.isArray(argumentList) &&
    argumentList.length <= 1 &&
    argumentList.every((argument: Message | null) => argument?.type === 'RAW');

  const accept = (data: unknown): boolean => {
    const message: Message = typeof data === 'object' && data !== null ? data : {};
    if (typeof message.id !== 'string') return false;
    if (isCall(message)) return true;
    const problem = toProblem(new TipdeskError('invalid', 'That is not a method of the engine.'));
    link.send({ id: message.id, type: 'RAW', value: { problem } });
    return false;
  };
  const answering = Object.entries(methods).map(([name, method]) => [
    name,
    (input: never) => toResult(() => method(input)),
  ]);
  expose(Object.fromEntries(answering), endpointOf(link, accept));
}
