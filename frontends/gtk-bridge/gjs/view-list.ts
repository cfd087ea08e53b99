// A list view as a Gio.ListModel. A row keeps its object for as long as it is listed, so an update emits no
// `items-changed` at all, an insertion or a removal emits one for one row, and a move emits one of each.
import Gio from 'gi://Gio';
import type { Change } from '../../../engine/channel/client.ts';
import { ValueObject } from './value-object.ts';

export class ViewList<Row> {
  readonly model = Gio.ListStore.new(ValueObject.$gtype);
  /** Called after each batch of changes, when the model equals the view again. */
  readonly listeners = new Set<() => void>();
  readonly #objects: ValueObject<Row>[] = [];
  readonly #key: (row: Row) => string;
  readonly #type: new () => ValueObject<Row>;

  /** `key` tells which rows are the same when the whole list is replaced. `type` may come from `withProperties`. */
  constructor(key: (row: Row) => string, type: new () => ValueObject<Row> = ValueObject) {
    this.#key = key;
    this.#type = type;
  }

  get rows(): Row[] {
    return this.#objects.map(({ value }) => value as Row);
  }

  apply(changes: readonly Change<Row>[]): void {
    for (const change of changes) {
      if (change.op === 'insert') this.#splice(change.index, 0, [this.#objectFor(change.value)]);
      else if (change.op === 'update') this.#objects[change.index]?.replace(change.value);
      else if (change.op === 'remove') this.#splice(change.index, 1, []);
      else if (change.from !== change.to) this.#splice(change.to, 0, this.#splice(change.from, 1, []));
    }
    for (const listener of this.listeners) listener();
  }

  /** Emits one `items-changed`, from the first row that differs to the last. */
  replace(rows: readonly Row[]): void {
    const before = this.#objects;
    const known = new Map(before.map((object) => [this.#key(object.value as Row), object]));
    const after = rows.map((row) => this.#objectFor(row, known.get(this.#key(row))));
    const shorter = Math.min(before.length, after.length);
    let [head, tail] = [0, 0];
    while (head < shorter && before[head] === after[head]) head++;
    while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
    const [removed, added] = [before.length - head - tail, after.slice(head, after.length - tail)];
    if (removed > 0 || added.length > 0) this.#splice(head, removed, added);
    for (const listener of this.listeners) listener();
  }

  #objectFor(row: Row, object = new this.#type()): ValueObject<Row> {
    object.replace(row);
    return object;
  }

  #splice(position: number, removed: number, added: ValueObject<Row>[]): ValueObject<Row>[] {
    const gone = this.#objects.splice(position, removed, ...added);
    this.model.splice(position, removed, added);
    return gone;
  }
}
