// A view's value, or one row of a list, as a GObject.
import GObject from 'gi://GObject';

const { READABLE } = GObject.ParamFlags;
const same = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

export class ValueObject<Value> extends GObject.Object {
  static {
    const value = GObject.ParamSpec.jsobject('value', '', '', READABLE);
    GObject.registerClass({ GTypeName: 'TipdeskValue', Properties: { value } }, ValueObject);
  }

  #value: Value | null = null;

  /** Null until the view has answered. */
  get value(): Value | null {
    return this.#value;
  }

  /** Notifies `value` only if it differs. */
  replace(value: Value | null): void {
    if (same(this.#value, value)) return;
    this.#value = value;
    this.notify('value');
  }
}

const { ParamSpec } = GObject;
const KINDS = {
  string: { absent: '', spec: (name: string) => ParamSpec.string(name, '', '', READABLE, '') },
  boolean: { absent: false, spec: (name: string) => ParamSpec.boolean(name, '', '', READABLE, false) },
  number: {
    absent: 0,
    spec: (name: string) => ParamSpec.double(name, '', '', READABLE, -Number.MAX_VALUE, Number.MAX_VALUE, 0),
  },
  object: { absent: null, spec: (name: string) => ParamSpec.jsobject(name, '', '', READABLE) },
};

const propertyName = (field: string): string => field.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
let types = 0;

/** A class whose objects also have these fields as properties, to bind to: `signedIn` becomes `signed-in`. */
export function withProperties<Value>(
  kinds: Partial<Record<keyof Value, keyof typeof KINDS>>,
): new () => ValueObject<Value> {
  const fields = Object.entries(kinds as Record<string, keyof typeof KINDS>).map(([field, kind]) => ({
    name: propertyName(field),
    spec: KINDS[kind].spec,
    of: (value: Value | null): unknown => value?.[field as keyof Value] ?? KINDS[kind].absent,
  }));
  class WithProperties extends ValueObject<Value> {
    override replace(value: Value | null): void {
      const changed = fields.filter(({ of }) => !same(of(this.value), of(value)));
      super.replace(value);
      for (const { name } of changed) this.notify(name);
    }
  }
  for (const { name, of } of fields) {
    Object.defineProperty(WithProperties.prototype, name, {
      configurable: true,
      get(this: WithProperties) {
        return of(this.value);
      },
    });
  }
  const Properties = Object.fromEntries(fields.map(({ name, spec }) => [name, spec(name)]));
  GObject.registerClass({ GTypeName: `TipdeskValue${++types}`, Properties }, WithProperties);
  return WithProperties;
}
