// An open profile that frontends can attach to.
import { MessageChannel } from 'node:worker_threads';
import { type OpenOptions, openProfile } from '../open.ts';
import { profilePaths } from '../profile/paths.ts';
import { type Connected, createClient } from './client.ts';
import type { Link } from './link.ts';
import { listen } from './listen.ts';
import { portLink } from './port-link.ts';
import { serve } from './serve.ts';

/** Resolves to a way to stop. With `linger`, commands that have attached from other processes finish first. */
export async function host(options: OpenOptions, owner: Link): Promise<(linger: boolean) => Promise<void>> {
  const opened = await openProfile(options);
  const listener = await listen(opened.engine, profilePaths(options.profile).socket).catch(async (error: unknown) => {
    await opened.close();
    throw error;
  });
  serve(opened.engine, owner);
  let stopping: Promise<void> | undefined;
  return async (linger) => {
    if (linger) await listener.unused();
    stopping ??= listener.close().then(opened.close);
    await stopping;
  };
}

/** Runs the engine on the calling thread, which lets it take projections and effects that exist only in your program. */
export async function embed(options: OpenOptions): Promise<Connected> {
  const { port1, port2 } = new MessageChannel();
  const stop = await host(options, portLink(port2));
  const client = await createClient(portLink(port1));
  return { ...client, close: ({ now = false } = {}) => stop(!now).then(client.close) };
}
