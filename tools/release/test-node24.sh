#!/usr/bin/env bash
# Runs the tests on Node 24, in a copy of the checkout, since SQLite is compiled for one Node. Arguments go to vitest.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/runtime" "$scratch/tipdesk"
git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C "$scratch/tipdesk"

cd "$scratch/runtime"
echo '{ "allowScripts": { "node": true } }' >package.json
# Compiled against later headers, better-sqlite3 12 aborts in garbage collection. See docs/packaging.md.
npm install --prefix . node@24 "headers@npm:node-linux-$(node -p process.arch)@24.18.1"
export PATH="$scratch/runtime/node_modules/node/bin:$PATH"
export npm_config_nodedir="$scratch/runtime/node_modules/headers"

cd "$scratch/tipdesk"
node --version
npm ci
npx vitest run "$@"
