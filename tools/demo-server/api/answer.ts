// The Journalist API as a synchronous function of the model.
import type { Instance } from '../model/instance.ts';
import { type ApiRequest, type ApiResponse, failure, htmlFailure, lengthOf, Refusal } from './exchange.ts';
import type { Route } from './route.ts';
import { v1Routes } from './v1.ts';

const METHODS = ['GET', 'HEAD', 'POST', 'DELETE'];

function dispatch(instance: Instance, request: ApiRequest, routes: readonly Route[]): ApiResponse {
  if (!METHODS.includes(request.method)) return htmlFailure(403);
  const [path = ''] = request.path.split('?');
  const atPath = routes.filter(({ pattern }) => pattern.test(path));
  const route = atPath.find(({ method }) => method === (request.method === 'HEAD' ? 'GET' : request.method));
  const call = { instance, request, params: route?.pattern.exec(path)?.slice(1) ?? [] };
  if (route?.open) return route.answer(call);

  // The token comes first, so without one an unknown path looks like any other.
  const token = instance.accounts.authenticate(/^Token (.+)$/.exec(request.headers.authorization ?? '')?.[1] ?? '');
  if (!token) return failure(403, 'This needs a valid token.');
  if (route) return route.answer({ ...call, token });
  return atPath.length > 0 ? failure(405, 'This address takes another method.') : Refusal.notFound().response;
}

/** `routes` are those of every API version that the server speaks. */
export function answer(instance: Instance, request: ApiRequest, routes: readonly Route[] = v1Routes): ApiResponse {
  let response: ApiResponse;
  try {
    response = dispatch(instance, request, routes);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    response = error.response;
  }
  const { status, body } = response;
  const headers = {
    date: new Date(instance.now()).toUTCString(),
    'cache-control': 'no-store',
    ...(status !== 304 && { 'content-length': String(lengthOf(body)) }),
    ...((status === 400 || status === 500) && { connection: 'close' }),
    ...response.headers,
  };
  return { status, headers, body: request.method === 'HEAD' ? '' : body };
}
