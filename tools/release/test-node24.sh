#!/usr/bin/env bash
# Runs the tests on Node 24, in a copy of the checkout, since SQLite is compiled for one Node. Arguments go to vitest.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/runtime" "$scratch/tipdesk"
git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C "$scratch/tipdesk"

cd "$scratch/runtime"
echo '{ "allowScripts": { "node": true } }' >package.json
npm install --prefix . node@24
export PATH="$scratch/runtime/node_modules/node/bin:$PATH"
# The package ships Node's headers, so the compiler needs no download.
header=$(find "$PWD" -path '*/include/node/node_api.h' -print -quit)
export npm_config_nodedir=${header%/include/node/node_api.h}

cd "$scratch/tipdesk"
node --version
npm ci
npx vitest run "$@"
