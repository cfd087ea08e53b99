import type { Request } from './transport.ts';

export interface Deadline {
  /** Says that some of the answer's body has arrived. */
  progress(): void;
  cancel(): void;
}

/** Calls `expire` when a request's time is up. A renewable request gets the same time again if it made progress. */
export function startDeadline({ timeoutMs, renewable }: Request, expire: () => void, graceMs = 0): Deadline {
  let progressed = false;
  const check = (): void => {
    if (renewable && progressed) timer = setTimeout(check, timeoutMs);
    else expire();
    progressed = false;
  };
  let timer = setTimeout(check, timeoutMs + graceMs);
  return {
    progress() {
      progressed = true;
    },
    cancel: () => clearTimeout(timer),
  };
}
