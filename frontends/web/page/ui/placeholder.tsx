import { CircleAlert, type LucideIcon } from 'lucide-react';
import { t } from '../strings.ts';

/** Stands where there is nothing to show, and says why. */
export function Placeholder({ icon: Icon, text }: { icon: LucideIcon; text: readonly [string, string] }) {
  return (
    <div className="placeholder">
      <Icon />
      <p className="placeholder-title">{text[0]}</p>
      <p>{text[1]}</p>
    </div>
  );
}

/** For a view that has no value: it is loading, or has failed. */
export function Unready({ error }: { error: Error | undefined }) {
  if (error) return <Placeholder icon={CircleAlert} text={[t.viewFailed, error.message]} />;
  return <p className="placeholder loading">{t.loading}</p>;
}
