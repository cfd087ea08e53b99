import type { MessagePort, Worker } from 'node:worker_threads';
import type { Link } from './link.ts';

export const portLink = (port: MessagePort | Worker): Link => ({
  send: (message) => port.postMessage(message),
  onMessage: (listener) => port.on('message', listener),
  onClose: (listener) => port.once('terminate' in port ? 'exit' : 'close', listener),
  close: () => void ('terminate' in port ? port.terminate() : port.close()),
});
