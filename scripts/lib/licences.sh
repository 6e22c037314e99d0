# shellcheck shell=bash
# Prints Netkin's licence, and those of the crates that the site is made of. Each distinct text stands once.

licences() {
    local crates metadata name version terms folder file sum seen=""
    crates=$(cargo tree --locked --target wasm32-unknown-unknown --package netkin-page --package netkin-worker --edges normal,no-proc-macro \
        --prefix none --format '{p} {l}' | grep -v '^netkin[ -]' | sed 's/ (\*)$//' | LC_ALL=C sort -u)
    metadata=$(cargo metadata --locked --format-version 1 --filter-platform wasm32-unknown-unknown |
        grep -o '"manifest_path":"[^"]*"' | cut -d'"' -f4)
    cat LICENSE
    printf '\nNetkin is built with Rust, whose standard library is under MIT OR Apache-2.0, and with these crates.\n'
    while read -r name version terms; do
        printf '\n==== %s %s: %s\n' "$name" "$version" "$terms"
        folder=$(dirname "$(grep -F "/$name-${version#v}/Cargo.toml" <<<"$metadata" || true)")
        [ "$folder" != . ] || continue
        while read -r file; do
            sum=$(digest <"$file" | cut -c1-12)
            case "$seen" in
                *"$sum"*) printf '\n[text %s, above]\n' "$sum" ;;
                *) printf '\n[text %s]\n' "$sum" && cat "$file" && seen="$seen $sum" ;;
            esac
        done < <(find "$folder" -maxdepth 1 -type f | grep -iE '/(licen[cs]e|copying|copyright|notice|unlicense)[^/]*$' | LC_ALL=C sort)
    done <<<"$crates"
}
