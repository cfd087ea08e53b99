// JSON-RPC 2.0: requests, notifications and batches in, responses out.
import { TipdeskError } from '../../../engine/channel/client.ts';

const PARSE_ERROR = -32700;
export const INVALID_REQUEST = -32600;
const METHOD_NOT_FOUND = -32601;
const INVALID_PARAMS = -32602;
const ENGINE_ERROR = -32000;

/** Resolves to the method of that name, if there is one. */
export type Methods = (name: string) => Promise<((params: unknown) => Promise<unknown>) | undefined>;

type Id = string | number | null;

export const errorResponse = (id: Id, code: number, message: string, data?: object): object => ({
  jsonrpc: '2.0',
  id,
  error: { code, message, data },
});

/** JSON has no bytes, so they go as base64. */
export const toJson = (message: unknown): string =>
  JSON.stringify(message, function (this: Record<string, unknown>, key, value: unknown) {
    const original = this[key];
    return original instanceof Uint8Array ? Buffer.from(original).toString('base64') : value;
  });

async function answer(request: unknown, methods: Methods): Promise<object | undefined> {
  const { jsonrpc, id, method, params } = (request ?? {}) as Record<string, unknown>;
  const replyTo: Id = typeof id === 'string' || typeof id === 'number' ? id : null;
  if (jsonrpc !== '2.0' || typeof method !== 'string') {
    return errorResponse(replyTo, INVALID_REQUEST, 'A request is an object with "jsonrpc": "2.0" and a "method".');
  }
  const respond = async (): Promise<object> => {
    const call = await methods(method);
    if (!call) return errorResponse(replyTo, METHOD_NOT_FOUND, 'There is no such method. "hello" lists them.');
    // Some libraries can only send parameters by position.
    const result = await call((Array.isArray(params) && params.length <= 1 ? params[0] : params) ?? undefined);
    return { jsonrpc, id: replyTo, result: result ?? null };
  };
  const response = await respond().catch((thrown: unknown) => {
    const { code, message, status } =
      thrown instanceof TipdeskError ? thrown : new TipdeskError('internal', String(thrown));
    return errorResponse(replyTo, code === 'invalid' ? INVALID_PARAMS : ENGINE_ERROR, message, { code, status });
  });
  return id === undefined ? undefined : response;
}

/** What to send back for one frame, if anything. */
export async function answerFrame(body: Buffer, methods: Methods): Promise<object | undefined> {
  let message: unknown;
  try {
    message = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body));
  } catch {
    return errorResponse(null, PARSE_ERROR, 'The frame is not valid JSON in UTF-8.');
  }
  if (!Array.isArray(message) || message.length === 0) return answer(message, methods);
  const responses = (await Promise.all(message.map((request) => answer(request, methods)))).filter(Boolean);
  return responses.length > 0 ? responses : undefined;
}
