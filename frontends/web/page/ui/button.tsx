import type { LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';
import { useReplaying } from '../channel/engine.ts';

/** Something that the journalist can do. Toolbars and menus are lists of these. */
export interface Action {
  readonly label: string;
  readonly icon: LucideIcon;
  readonly run: () => void;
  readonly danger?: boolean;
}

interface ButtonProps extends ComponentProps<'button'> {
  readonly look?: 'plain' | 'quiet' | 'primary' | 'danger';
  readonly icon?: LucideIcon;
}

export function Button({ look = 'plain', icon: Icon, children, ...rest }: ButtonProps) {
  return (
    <button type="button" className={`button ${look}`} {...rest}>
      {Icon && <Icon />}
      {children}
    </button>
  );
}

export function IconButton({ label, icon: Icon, ...rest }: Pick<Action, 'label' | 'icon'> & ComponentProps<'button'>) {
  return (
    <button type="button" className="button quiet icon" aria-label={label} title={label} {...rest}>
      <Icon />
    </button>
  );
}

/** Buttons keep their place as the actions change, so the focus stays on one that turns from Pause into Resume. */
export function ActionButtons({ actions, iconsOnly }: { actions: readonly Action[]; iconsOnly?: boolean }) {
  if (useReplaying()) return null;
  return [...actions.entries()].map(([place, { label, icon, run }]) =>
    iconsOnly ? (
      <IconButton key={place} label={label} icon={icon} onClick={run} />
    ) : (
      <Button key={place} icon={icon} onClick={run}>
        {label}
      </Button>
    ),
  );
}
