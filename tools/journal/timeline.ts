// Serves a journal to the web inbox as an engine would, at any point of its history. Its one command is `seek`.
import { MessageChannel } from 'node:worker_threads';
import { BehaviorSubject, type Observable, switchMap } from 'rxjs';
import * as z from 'zod';
import type { Moment } from '../../engine/channel/api.ts';
import type { Link } from '../../engine/channel/link.ts';
import { portLink } from '../../engine/channel/port-link.ts';
import { serve } from '../../engine/channel/serve.ts';
import type { Viewed } from '../../engine/channel/view-methods.ts';
import { validate } from '../../engine/commands/command.ts';
import { defineSignal, defineView, type View } from '../../projections/define.ts';
import { isoTime } from '../../projections/rules/time.ts';
import type { Store } from '../../projections/runtime/store.ts';
import { check } from './check.ts';
import { sentenceOf, shownFields } from './describe.ts';
import type { JournalFile } from './reader.ts';
import { replay } from './replay.ts';

/** A page lists no more than these. `journal check` has them all. */
const FINDINGS_SHOWN = 200;

const shown = defineSignal<Moment | null>(null);
const moment = defineView({ name: 'moment', about: 'Where the replay stands', select: (read) => read.signal(shown) });

export class Timeline implements Viewed {
  readonly #file: JournalFile;
  readonly #findings: Moment['findings'];
  /** A fold cannot run backwards, so going back takes a new store, to which the subscriptions move. */
  readonly #store = new BehaviorSubject(replay([], 0, [moment]));
  readonly views: Store['views'] = this.#store.value.views;

  constructor(file: JournalFile) {
    const { anomalies, notes } = check(file);
    const steps = new Map(file.entries.map(({ position }, i) => [position, i + 1]));
    this.#file = file;
    this.#findings = [...anomalies, ...notes]
      .slice(0, FINDINGS_SHOWN)
      .map((finding, i) => ({ ...finding, step: steps.get(finding.position) ?? 0, anomaly: i < anomalies.length }));
    this.seek(file.entries.length);
  }

  view<Value, Input>(view: View<Value, Input>, params?: Input): Value {
    return this.#store.value.view(view, params);
  }

  observe<Value, Input>(view: View<Value, Input>, params?: Input): Observable<Value> {
    return this.#store.pipe(switchMap((store) => store.observe(view, params)));
  }

  /** Shows the views after the first `step` events. */
  seek(step: number): void {
    const { entries, redacted } = this.#file;
    const current = this.#store.value;
    const store = step < (current.signal(shown)?.step ?? 0) ? replay([], 0, [moment]) : current;
    store.apply(entries.slice(store.signal(shown)?.step ?? 0, step));
    const entry = entries[step - 1];
    const event = entry && {
      position: entry.position,
      type: entry.type,
      at: isoTime(entry.at),
      sentence: sentenceOf(entry),
      fields: shownFields(entry),
    };
    store.set(shown, { step, steps: entries.length, redacted, event: event ?? null, findings: this.#findings });
    if (store !== current) this.#store.next(store);
  }

  openLink(): Link {
    const { port1, port2 } = new MessageChannel();
    const request = z.strictObject({ step: z.int().min(0).max(this.#file.entries.length) });
    const seek = async (input: unknown): Promise<void> => this.seek(validate(request, input, 'argument').step);
    serve({ store: this, commands: { seek } }, portLink(port1));
    return portLink(port2);
  }
}
