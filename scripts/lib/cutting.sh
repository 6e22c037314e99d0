# shellcheck shell=bash
# What the scripts that make data have in common. Source it from the root of the checkout.
. scripts/lib/toolchain.sh

checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

unpack() { gzip -dc "$@"; }
pack() { gzip -9n >"$1"; }

# The command that NETKIN_COMMAND names, or else that of this checkout.
netkin() {
    if [ -n "${NETKIN_COMMAND:-}" ]; then
        "$NETKIN_COMMAND" "$@"
    else
        cargo run --quiet --locked --manifest-path "$checkout/Cargo.toml" -- "$@"
    fi
}

# Takes a Python package with its version, and its SHA-256. Unpacks it into $scratch, and installs or runs nothing of it.
unpack_wheel() {
    python3 -m pip download --quiet --no-deps --only-binary :all: --ignore-requires-python --dest "$scratch" "$1"
    [ "$(cat "$scratch"/*.whl | digest | cut -c1-64)" = "$2" ] || refuse "$1 is not the expected file."
    python3 -m zipfile --extract "$scratch"/*.whl "$scratch"
}

# Takes two packed tables and a list with a header. Prints the list's pairs whose genes are in both tables.
pairs_in_both() {
    awk -F'\t' '
        FILENAME == ARGV[1] { in_a[$1]; next }
        FILENAME == ARGV[2] { in_b[$1]; next }
        (FNR == 1 || ($1 in in_a && $2 in in_b)) && !seen[$0]++
    ' <(unpack "$1") <(unpack "$2") "$3"
}

# Takes a packed table, and the sign that ends the group's name in a title such as TYPE|DONOR.
sample_sheet() {
    unpack "$1" | awk -F'\t' -v sign="$2" 'NR == 1 {
        print "sample\tgroup"
        for (column = 2; column <= NF; column++) { split($column, parts, sign); print $column "\t" parts[1] }
    }'
}
