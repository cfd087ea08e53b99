import * as z from 'zod';
import { validate } from '../commands/command.ts';
import type { Commands } from '../commands/index.ts';
import { VERSION } from '../version.ts';
import { type ChannelMethods, PROTOCOL_VERSION, type ReplayMethods } from './api.ts';
import { exposeMethods } from './expose.ts';
import type { Link } from './link.ts';
import { type Viewed, viewMethods } from './view-methods.ts';

export interface Served {
  readonly store: Viewed;
  readonly commands: Partial<Commands & ReplayMethods>;
}

const greeting = z.strictObject({ resident: z.boolean().default(false) });

/** Serves views and commands to one client until its link closes. */
export function serve({ store, commands }: Served, link: Link, onHello?: (resident: boolean) => void): void {
  const [views, endSubscriptions] = viewMethods(store);
  const hello: ChannelMethods['hello'] = async (input) => {
    const { resident } = validate(greeting, input, 'argument');
    onHello?.(resident);
    return {
      protocol: PROTOCOL_VERSION,
      version: VERSION,
      methods: Object.keys(methods),
      views: [...store.views.values()].map(({ name, about, key }) => ({ name, about, list: key !== undefined })),
    };
  };
  const methods = { hello, ...views, ...commands };
  exposeMethods(link, methods);
  link.onClose(endSubscriptions);
}
