// Feeds the built library the steps on each line of the input, and prints what a consumer of its signals then has.
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';
import System from 'system';
import { linesOf, readLine } from '../../../../frontends/gtk-bridge/gjs/streams.ts';

function replayList({ ViewList }, steps) {
  const list = new ViewList(({ id }) => id);
  const mirror = [];
  let signals = [];
  list.model.connect('items-changed', (model, position, removed, added) => {
    signals.push([position, removed, added]);
    const slots = Array.from({ length: added }, (_, n) => {
      const object = model.get_item(position + n);
      const slot = { row: object.value };
      object.connect('notify::value', () => Object.assign(slot, { row: object.value }));
      return slot;
    });
    mirror.splice(position, removed, ...slots);
  });
  return steps.map(({ value, changes }) => {
    signals = [];
    if (changes) list.apply(changes);
    else list.replace(value);
    return { rows: mirror.map(({ row }) => row), signals };
  });
}

function replayValue({ withProperties }, values) {
  const object = new (withProperties({ signedIn: 'boolean', state: 'string', pendingTexts: 'number' }))();
  const action = new Gio.SimpleAction({ name: 'bound', enabled: false });
  object.bind_property('signed-in', action, 'enabled', 0);
  const notified = [];
  object.connect('notify', (_object, { name }) => notified.push(name));
  return values.map((value) => {
    object.replace(value);
    return { notified: notified.splice(0), bound: action.enabled };
  });
}

async function serve() {
  const library = await import(System.programArgs[0]);
  const input = linesOf(Gio.UnixInputStream.new(0, false));
  for (let line = await readLine(input); line !== null; line = await readLine(input)) {
    const { steps, values } = JSON.parse(line);
    print(JSON.stringify(steps ? replayList(library, steps) : replayValue(library, values)));
  }
}

const loop = new GLib.MainLoop(null, false);
serve()
  .catch(logError)
  .finally(() => loop.quit());
loop.run();
