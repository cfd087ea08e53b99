import { Copy } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import type { ViewValue } from '../../../../engine/channel/client.ts';
import { t } from '../strings.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { parseChangelog, type Span } from './changelog.ts';

const TAGS = { heading: 'h3', paragraph: 'p', code: 'pre' } as const;

const styled = ({ text, styles }: Span, key: number): ReactNode =>
  styles.reduce<ReactNode>((inner, Tag) => <Tag key={key}>{inner}</Tag>, text);

function Changelog({ markdown }: { markdown: string }) {
  const blocks = useMemo(() => parseChangelog(markdown), [markdown]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard has to reach it
    <section className="changelog" aria-label={t.updates.changelog} tabIndex={0}>
      {blocks.length === 0 && <p>{t.updates.noChangelog}</p>}
      {[...blocks.entries()].map(([place, { kind, depth, spans }]) => {
        const Tag = TAGS[kind];
        return (
          <Tag key={place} style={{ marginInlineStart: `${depth}rem` }}>
            {spans.map(styled)}
          </Tag>
        );
      })}
    </section>
  );
}

interface UpdateDialogProps {
  readonly updates: ViewValue<'updates'>;
  onClose(): void;
}

export function ReleaseDialog({ updates: { release, running }, onClose }: UpdateDialogProps) {
  if (!release) return null;
  return (
    <Dialog
      title={t.updates.release}
      lead={t.updates.releaseLead(release.version, running)}
      shape="wide"
      onClose={onClose}
    >
      <div className="update">
        <Changelog markdown={release.changelog} />
        {release.url && <code className="copyable">{release.url}</code>}
      </div>
    </Dialog>
  );
}

export function UpdateErrorDialog({ updates: { error, errorsInARow }, onClose }: UpdateDialogProps) {
  const [copied, setCopied] = useState(false);
  if (!error) return null;
  const text = `${error.code}: ${error.message}`;
  // If the browser refuses, the text can still be selected.
  const copy = () =>
    navigator.clipboard.writeText(text).then(
      () => setCopied(true),
      () => setCopied(false),
    );
  return (
    <Dialog title={t.updates.error} lead={t.updates.errorLead(errorsInARow)} onClose={onClose}>
      <div className="update">
        <code className="copyable">{text}</code>
        <p>{t.updates.advice}</p>
        <Button icon={Copy} onClick={copy} aria-live="polite">
          {copied ? t.updates.copied : t.updates.copy}
        </Button>
      </div>
    </Dialog>
  );
}
