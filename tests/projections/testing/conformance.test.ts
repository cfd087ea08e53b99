import { expect, test } from 'vitest';
import { defineState, defineView, views } from '../../../projections/index.ts';
import { checkConformance } from '../../../projections/testing/index.ts';

const PARAMS = {
  source: [{ source: 'a' }, { source: 'c' }],
  search: [{ text: 'e' }],
  'export-preview': [{ sources: ['a', 'c'] }],
};
const paramsFor = (view) => PARAMS[view.name] ?? (view.params.safeParse({}).success ? undefined : PARAMS.source);

test.each(Object.entries(views))('the built-in view %s conforms', (name, view) => {
  expect(view.name).toBe(name);
  checkConformance(view, { params: paramsFor(view) });
});

const texts = (on) => defineState({ name: 'texts', initial: () => [], on });
const viewOf = (state, select) =>
  defineView({ name: 'faulty', about: '', states: [state], select: (read) => select(read.state(state)) });
const collect = { TextDecrypted: (state, { text }) => state.push(text) };

test.each([
  ['is not deterministic', viewOf(texts({}), () => Math.random())],
  ['depends on how events are batched', viewOf(texts(collect), (state) => state)],
  ['remembers what was erased', viewOf(texts(collect), (state) => [...state])],
  ['failed at event 5', viewOf(texts({ ItemListed: () => JSON.parse('{') }), () => 0)],
])('a view that %s is caught', (fault, view) => {
  expect(() => checkConformance(view)).toThrow(fault);
});
