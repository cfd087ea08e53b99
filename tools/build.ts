// Builds dist/. Node loads a few bundled files several times faster than the hundreds that they are made from, and
// every command pays for that on three threads. Entry points share chunks, so each module still exists only once.
import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import * as esbuild from 'esbuild';
import { notices } from './release/notices.ts';

const NODE_ENTRIES = [
  'engine/index.ts',
  'engine/channel/client.ts',
  'engine/channel/worker.ts',
  'engine/crypto/worker.ts',
  'projections/index.ts',
  'projections/testing/index.ts',
  'frontends/cli/main.ts',
  'tools/check-imports.ts',
  'tools/release/main.ts',
  'tools/profile-loader/main.ts',
  'tools/bench/main.ts',
];

rmSync('dist', { recursive: true, force: true });

const shipped: esbuild.Metafile[] = [];

/** Builds a part of the package. Bundles name their inputs, so a linked node_modules must not be followed home. */
async function build(options: esbuild.BuildOptions): Promise<void> {
  shipped.push((await esbuild.build({ ...options, preserveSymlinks: true, metafile: true })).metafile);
}

const forNode: esbuild.BuildOptions = {
  outdir: 'dist',
  outbase: '.',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  // Under Node, RxJS resolves to its CommonJS build, which cannot be tree-shaken. The JSON parser's cannot be
  // bundled at all.
  alias: {
    'jsonc-parser': './node_modules/jsonc-parser/lib/esm/main.js',
    rxjs: './node_modules/rxjs/dist/esm/index.js',
  },
  // The native module, and the library that users should be able to audit and patch by itself.
  external: ['better-sqlite3', 'openpgp', '#package'],
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  logLevel: 'warning',
};

// Development tools keep their chunks in dist/tools, which the package leaves out.
const isTool = (entry: string): boolean => entry.startsWith('tools/');
await Promise.all([
  build({
    ...forNode,
    entryPoints: NODE_ENTRIES.filter((entry) => !isTool(entry)),
    chunkNames: 'chunks/[name]-[hash]',
  }),
  esbuild.build({ ...forNode, entryPoints: NODE_ENTRIES.filter(isTool), chunkNames: 'tools/chunks/[name]-[hash]' }),
]);

// The web inbox's page, flat, as its server reads it.
await build({
  entryPoints: ['index.html', 'icon.svg', 'main.tsx', 'style.css'].map((name) => `frontends/web/page/${name}`),
  outdir: 'dist/web',
  bundle: true,
  minify: true,
  format: 'esm',
  target: ['firefox128', 'chrome123'],
  loader: { '.html': 'copy', '.svg': 'copy' },
  logLevel: 'warning',
});

// The desktop inbox and the library under it. GJS 1.74 has Firefox 102's JavaScript.
await build({
  entryPoints: {
    inbox: 'frontends/gtk-bridge/inbox/main.ts',
    tipdesk: 'frontends/gtk-bridge/gjs/index.ts',
  },
  outdir: 'dist/gtk',
  bundle: true,
  format: 'esm',
  target: 'firefox102',
  external: ['gi://*', 'system'],
  logLevel: 'warning',
});
for (const name of ['app.tipdesk.Inbox.desktop', 'app.tipdesk.Inbox.svg']) {
  copyFileSync(`frontends/gtk-bridge/inbox/${name}`, `dist/gtk/${name}`);
}

writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices(shipped));
