import { Component, type ReactNode } from 'react';
import { t } from '../strings.ts';
import { Button } from '../ui/button.tsx';
import { Screen } from './screen.tsx';

export class CrashBoundary extends Component<{ children: ReactNode }, { crashed: boolean }> {
  override state = { crashed: false };

  static getDerivedStateFromError = () => ({ crashed: true });

  override render(): ReactNode {
    if (!this.state.crashed) return this.props.children;
    return (
      <Screen title={t.link.crashed} lead={t.link.crashedHelp}>
        <Button onClick={() => location.reload()}>{t.link.reload}</Button>
      </Screen>
    );
  }
}
