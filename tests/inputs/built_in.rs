//! The built-in orthologs.

use std::io::read_to_string;
use std::path::Path;
use std::process::Command;

use netkin::notice::Error;
use netkin::orthology::{BuiltInList, OrthologLibrary};
use netkin::read::Files;
use netkin::settings::{FileOptions, Role, Settings, SpeciesId};

use crate::cells::Bench;
use crate::support::*;

const LIBRARY: &[u8] = include_bytes!("../../orthologs/orthologs.tsv.gz");
const SYMBOL: usize = 1;
const IDENTIFIER: usize = 2;

fn library_text() -> String {
    read_to_string(flate2::read::GzDecoder::new(LIBRARY)).unwrap()
}

/// One sort of name of a species' genes, in the order of one of the library's sources.
fn names<'a>(library: &'a str, source: &str, taxon: &str, sort: usize) -> Vec<&'a str> {
    let families = library.split("\nsource\t").find(|part| part.contains(source)).unwrap().lines().skip(1);
    let cells: Vec<_> = families.flat_map(|family| family.split('\t')).collect();
    cells.chunks(3).filter(|gene| gene[0] == taxon).map(|gene| gene[sort]).collect()
}

/// The list for networks with these genes.
fn list_for(library: &OrthologLibrary, genes: &[&[&str]]) -> Result<BuiltInList, Error> {
    let network = |(id, genes): (SpeciesId, &&[&str])| {
        let role = Role::Network(id.data_set(0));
        (role, read_as(chain(genes), Some(role), &FileOptions::default()).unwrap())
    };
    library.list_for(&SpeciesId::all().zip(genes).map(network).collect::<Files>(), &Settings::default())
}

#[test]
fn each_species_is_recognised_by_its_symbols_and_by_its_numbers() {
    assert!(LIBRARY.len() <= 3_000_000);
    let (library, text) = (OrthologLibrary::built_in(), library_text());
    let species: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("species\t")?.split_once('\t')).collect();
    assert_eq!(species.len(), 21);
    for (taxon, name) in species {
        for sort in [SYMBOL, IDENTIFIER] {
            let sample: Vec<_> = names(&text, "HomoloGene", taxon, sort).into_iter().step_by(7).collect();
            let offer = list_for(&library, &[&sample, &sample]).unwrap().offer;
            assert!(offer.species == [name, name] && !offer.is_usable, "{offer:?}");
        }
    }
    let numbered: Vec<_> = (1..2000).map(|node| node.to_string()).collect();
    let numbered: Vec<_> = numbered.iter().map(String::as_str).collect();
    assert!(list_for(&library, &[&numbered, &numbered]).is_err());
}

#[test]
fn families_join_any_sorts_of_name() {
    let (library, text) = (OrthologLibrary::built_in(), library_text());
    let versioned: Vec<_> =
        names(&text, "Ensembl", "9606", IDENTIFIER).iter().map(|name| format!("{name}.7")).collect();
    let human: Vec<_> = versioned.iter().map(String::as_str).collect();
    let sets = [human, names(&text, "HomoloGene", "10090", IDENTIFIER), names(&text, "HomoloGene", "7955", SYMBOL)];
    let list = list_for(&library, &sets.each_ref().map(Vec::as_slice)).unwrap();
    assert_eq!(list.offer.species, ["human", "mouse", "zebrafish"]);
    assert_says(&list.offer.sources, &["HomoloGene", "2014"]);
    let of_gapdh = std::str::from_utf8(&list.bytes).unwrap().lines().find(|row| row.ends_with("\tgapdh")).unwrap();
    assert!(of_gapdh.starts_with("ENSG00000111640\t") && of_gapdh.contains("14433"), "{of_gapdh}");
}

fn table(genes: &[&str]) -> String {
    let row = |gene: usize| {
        (0..8).fold(genes[gene].to_owned(), |row, sample| {
            format!("{row}\t{}.5", (gene * gene + sample * (gene % 7 + 1)) % 11)
        })
    };
    "gene\ts1\ts2\ts3\ts4\ts5\ts6\ts7\ts8\n".to_owned() + &rows(genes.len(), row)
}

#[test]
fn the_command_uses_them_only_when_asked_and_names_their_source() {
    let (bench, text) = (Bench::new(), library_text());
    let [human, mouse] = [("9606", IDENTIFIER), ("10090", SYMBOL)]
        .map(|(taxon, sort)| names(&text, "Ensembl", taxon, sort)[..300].to_vec());
    bench.put("a.tsv", table(&human)).put("b.tsv", table(&mouse)).put("upper.tsv", table(&mouse).to_uppercase());
    bench.succeed("align a.tsv b.tsv --out unasked");
    assert_eq!(bench.text("unasked/listed_pairs.tsv").lines().count(), 1);

    assert_says(
        &bench.succeed("align a.tsv b.tsv --built-in-orthologs --report --out asked"),
        &["human and mouse", "(2014)"],
    );
    assert_says(&bench.text("asked/listed_pairs.tsv"), &["ENSG00000198888\tmt-Nd1\t"]);
    let methods = bench.text("asked/report.html").split("were compared with Netkin").nth(1).unwrap().to_owned();
    assert_says(methods.split("</p>").next().unwrap(), &["built-in ones, from Ensembl Compara"]);
    assert!(bench.project("asked").keys().any(|name| name.starts_with("inputs/similarity")));

    bench.assert_refused("align a.tsv upper.tsv --built-in-orthologs", &["look like human", "--organism-b"]);
    bench.succeed("align a.tsv upper.tsv --built-in-orthologs --organism-b mouse --out named");
    assert_says(&bench.text("named/listed_pairs.tsv"), &["ENSG00000198888\tMT-ND1\t"]);
    bench.put("other.tsv", sample("table.tsv"));
    bench.assert_refused("align a.tsv other.tsv --built-in-orthologs", &["other.tsv", "know too few", "Give a list"]);
    assert_eq!(bench.run("align a.tsv b.tsv --built-in-orthologs --similarity a.tsv").status, 2);
}

#[test]
#[cfg(unix)]
fn the_script_packs_a_library_that_takes_the_place_of_the_built_in_one() {
    let (bench, scratch) = (Bench::new(), tempfile::tempdir().unwrap());
    let groups = rows(40, |gene| format!("{gene}\tCow{gene}\t9913\tC{gene}\n{gene}\tFly{gene}\t7227\tF{gene}"));
    let pack = |table: String| {
        let path = scratch.path().join("groups.tsv");
        std::fs::write(&path, "group\tsymbol\ttaxon\tidentifier\n".to_owned() + &table).unwrap();
        let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts/pack-orthologs");
        Command::new(script).args(["Our own search (2031)", "locus"]).arg(path).output().unwrap()
    };
    let unnamed = pack(groups.replace("7227", "1"));
    assert!(!unnamed.status.success() && unnamed.stdout.is_empty());
    assert_says(&String::from_utf8_lossy(&unnamed.stderr), &["Line 3", "taxon 1"]);

    let [cow, fly] = ["Cow", "F"].map(|stem| (0..40).map(|gene| format!("{stem}{gene}")).collect::<Vec<_>>());
    let [a, b] = [&cow, &fly].map(|genes| table(&genes.iter().map(String::as_str).collect::<Vec<_>>()));
    bench.put("a.tsv", a).put("b.tsv", b).put("library.gz", pack(groups).stdout);
    let log = bench.succeed("align a.tsv b.tsv --built-in-orthologs --ortholog-library library.gz --out out");
    assert_says(&log, &["cow and fly", "Our own search (2031)"]);
    assert_says(&bench.text("out/listed_pairs.tsv"), &["Cow7\tF7\t"]);
    bench.assert_refused(
        "align a.tsv b.tsv --built-in-orthologs --ortholog-library a.tsv",
        &["a.tsv", "no whole library"],
    );
}
