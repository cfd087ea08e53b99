import * as Radix from '@radix-ui/react-dropdown-menu';
import { Check } from 'lucide-react';
import { createContext, type ReactElement, type ReactNode, useContext, useRef } from 'react';
import type { Action } from './button.tsx';

const Choose = createContext<(run: () => void) => void>(() => {});

export function Menu({ trigger, children }: { trigger: ReactElement; children: ReactNode }) {
  const chosen = useRef<(() => void) | null>(null);
  // An action runs once the focus is back on the trigger, so a dialog that it opens knows where to return it.
  const runChosen = (): void => {
    if (chosen.current) queueMicrotask(chosen.current);
    chosen.current = null;
  };
  const choose = (run: () => void): void => {
    chosen.current = run;
  };
  return (
    <Radix.Root modal={false}>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal container={document.querySelector('main')}>
        <Radix.Content className="menu" align="end" sideOffset={4} collisionPadding={8} onCloseAutoFocus={runChosen}>
          <Choose value={choose}>{children}</Choose>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

export function MenuActions({ actions }: { actions: readonly Action[] }) {
  const choose = useContext(Choose);
  return actions.map(({ label, icon: Icon, run, danger }) => (
    <Radix.Item key={label} className="menu-item" data-danger={danger} onSelect={() => choose(run)}>
      <Icon />
      {label}
    </Radix.Item>
  ));
}

interface ChoiceProps<Value extends string> {
  readonly label: string;
  readonly options: Readonly<Record<Value, string>>;
  readonly value: Value;
  onChange(value: Value): void;
}

export function MenuChoice<Value extends string>({ label, options, value, onChange }: ChoiceProps<Value>) {
  return (
    <Radix.RadioGroup aria-label={label} value={value} onValueChange={(chosen) => onChange(chosen as Value)}>
      <Radix.Label className="menu-label">{label}</Radix.Label>
      {Object.entries<string>(options).map(([option, name]) => (
        <Radix.RadioItem key={option} className="menu-item" value={option}>
          <Check visibility={option === value ? 'visible' : 'hidden'} />
          {name}
        </Radix.RadioItem>
      ))}
    </Radix.RadioGroup>
  );
}

export const MenuSeparator = () => <Radix.Separator className="menu-separator" />;
