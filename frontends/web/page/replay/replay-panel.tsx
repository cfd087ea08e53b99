import { ChevronFirst, ChevronLast, ChevronLeft, ChevronRight } from 'lucide-react';
import type { Moment } from '../../../../engine/channel/client.ts';
import { useView } from '../channel/engine.ts';
import type { Place } from '../conversation/conversation.tsx';
import { t } from '../strings.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { useSeek } from './use-seek.ts';

type Finding = Moment['findings'][number];

const SHOWN_CHARS = 300;

const written = (value: unknown): string =>
  (typeof value === 'string' ? value : JSON.stringify(value)).slice(0, SHOWN_CHARS);

function Scrubber({ step, steps, onSeek }: { step: number; steps: number; onSeek(step: number): void }) {
  const to = (wanted: number) => () => onSeek(Math.min(steps, Math.max(0, wanted)));
  return (
    <div className="scrubber">
      <IconButton label={t.replay.first} icon={ChevronFirst} onClick={to(0)} />
      <IconButton label={t.replay.previous} icon={ChevronLeft} onClick={to(step - 1)} />
      <input
        type="range"
        aria-label={t.replay.timeline}
        aria-valuetext={t.replay.step(step, steps)}
        max={steps}
        value={step}
        onChange={({ target }) => onSeek(target.valueAsNumber)}
      />
      <IconButton label={t.replay.next} icon={ChevronRight} onClick={to(step + 1)} />
      <IconButton label={t.replay.last} icon={ChevronLast} onClick={to(steps)} />
      <span>{t.replay.step(step, steps)}</span>
    </div>
  );
}

function ShownEvent({ event, onOpen }: { event: NonNullable<Moment['event']>; onOpen(place: Place): void }) {
  const { source, item } = event.fields as { source?: string; item?: string | null };
  return (
    <section>
      <div aria-live="polite">
        <h3>{t.replay.event(event.position, event.type)}</h3>
        <p>{event.sentence}</p>
      </div>
      <dl>
        {Object.entries({ [t.replay.time]: event.at, ...event.fields }).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd dir="auto">{written(value)}</dd>
          </div>
        ))}
      </dl>
      {source && <Button onClick={() => onOpen({ source, item: item ?? null })}>{t.replay.showSource}</Button>}
    </section>
  );
}

interface FindingsProps {
  readonly title: string;
  readonly findings: readonly Finding[];
  onJump(finding: Finding): void;
}

function Findings({ title, findings, onJump }: FindingsProps) {
  return (
    <section>
      <h3>{title}</h3>
      {findings.length === 0 && <p>{t.replay.none}</p>}
      {findings.map((finding) => (
        <button
          key={`${finding.kind} ${finding.position} ${finding.id}`}
          type="button"
          className="finding"
          data-anomaly={finding.anomaly}
          onClick={() => onJump(finding)}
        >
          <strong>{t.replay.event(finding.position, finding.kind)}</strong> {finding.message}
        </button>
      ))}
    </section>
  );
}

/** The timeline of `journal open`, with the event that the inbox has just been given, and what looks wrong. */
export function ReplayPanel({ onOpen }: { onOpen(place: Place): void }) {
  const moment = useView('moment').value as Moment | undefined;
  const [step, seek] = useSeek(moment?.step ?? 0);
  if (!moment) return null;
  const { steps, redacted, event, findings } = moment;
  const handled = findings.filter(({ anomaly }) => !anomaly);
  const jump = ({ step: first, source, id }: Finding): void => {
    seek(first);
    if (source) onOpen({ source, item: id });
  };
  return (
    <section className="replay" aria-label={t.replay.title}>
      <Scrubber step={step} steps={steps} onSeek={seek} />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <div className="replay-details" tabIndex={0}>
        <header>
          <h2>{t.replay.title}</h2>
          <p>{t.replay.about(redacted)}</p>
        </header>
        {event ? <ShownEvent event={event} onOpen={onOpen} /> : <h3>{t.replay.start}</h3>}
        <Findings title={t.replay.anomalies} findings={findings.filter(({ anomaly }) => anomaly)} onJump={jump} />
        {handled.length > 0 && <Findings title={t.replay.handled} findings={handled} onJump={jump} />}
      </div>
    </section>
  );
}
