// Rows are never rewritten, so an event of an old version is upgraded each time it is read.
type Stored = Readonly<Record<string, unknown>>;

/** By event type, in order: the first takes version 1 to 2, the second 2 to 3. */
export type EventUpgrades = Readonly<Record<string, readonly ((event: Stored) => Stored)[]>>;

export const eventUpgrades: EventUpgrades = {};

/** The event in today's shape. */
export function upgradeEvent<Event extends { readonly type: string }>(
  event: Event,
  version: number,
  upgrades: EventUpgrades = eventUpgrades,
): Event {
  const steps = Object.hasOwn(upgrades, event.type) ? upgrades[event.type]?.slice(version - 1) : undefined;
  return steps ? (steps.reduce<Stored>((older, step) => step(older), event) as Event) : event;
}
