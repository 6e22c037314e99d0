#!/usr/bin/env bash
# Takes the folder of a compiled site. Moves its files under assets/<build id>/, and writes the id into the page and the
# worker. The id is a hash of the files, so that no cache can mix two builds.
set -euo pipefail
. scripts/lib/toolchain.sh
cd "$1"

build=$(find . -type f | LC_ALL=C sort | xargs cat | digest | cut -c1-12)
printf '\nself.netkinBuild = "%s";\n' "$build" >>worker.js
mkdir -p "assets/$build"
find . -mindepth 1 -maxdepth 1 ! -name assets ! -name index.html ! -name service-worker.js ! -name licences.txt \
    -exec mv {} "assets/$build/" \;
files=$(find assets licences.txt -type f | LC_ALL=C sort | xargs)
for file in index.html service-worker.js; do
    text=$(sed "s/@BUILD@/$build/g; s|@FILES@|$files|; s/@OFFLINE@/${NETKIN_OFFLINE:-false}/" "$file")
    printf '%s\n' "$text" >"$file"
done
# Without its script, a service worker that another build left at the same address retires.
[ "${NETKIN_OFFLINE:-}" = true ] || rm service-worker.js
