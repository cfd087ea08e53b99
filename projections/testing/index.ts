// The test kit: `import { … } from 'tipdesk/testing'`.
export * from './builders.ts';
export { type ConformanceOptions, checkConformance } from './conformance.ts';
export { type Events, given, type Story } from './given.ts';
