//! The files of real programs, and the pancreas of Baron et al. 2016.

use std::collections::BTreeMap;
use std::fs;
use std::io::read_to_string;

use super::{Bench, numbers};
use crate::support::{cells, real_data};

#[test]
#[ignore = "needs NETKIN_DATA"]
fn real_files_of_cells_read_as_expected() {
    let folder = real_data("data/formats/cells");
    let bench = Bench::new();
    for row in &cells(&fs::read_to_string(folder.join("expected.tsv")).unwrap())[1..] {
        let [file, kind, names, entries, sum] = [0, 1, 2, 3, 4].map(|column| row[column].as_str());
        let path = folder.join(file).display().to_string();
        if kind == "refused" {
            bench.assert_refused(&format!("inspect {path}"), &[file]);
            continue;
        }
        let (found, total) = (bench.inspect(&path), || numbers(&bench.pool(&path)).iter().sum::<f64>());
        assert_eq!(found["kind"], kind, "{file}");
        assert!(names.is_empty() || found["names"] == names.parse::<u64>().unwrap(), "{file}");
        assert_eq!(found["entries"].to_string(), entries, "{file}");
        assert!(sum.is_empty() || total().to_string() == sum, "{file}");
    }
}

#[test]
#[ignore = "needs NETKIN_DATA"]
fn the_pancreas_pools_to_its_published_types_and_by_likeness_to_pure_groups() {
    let folder = real_data("data/cells");
    let bench = Bench::new();
    let path = |species: &str| folder.join(format!("pancreas_{species}.h5ad")).display().to_string();
    for species in ["human", "mouse"] {
        let packed = fs::File::open(folder.join(format!("pancreas_{species}_pooled.tsv.gz"))).unwrap();
        let expected = read_to_string(flate2::read::GzDecoder::new(packed)).unwrap();
        let pooled =
            bench.pool(&format!("{} --group-by cell_type1 --replicate-by donor --cells types.tsv", path(species)));
        assert!(pooled == expected, "{species}");
    }

    bench.pool(&format!("{} --group-by none --cells groups.tsv", path("mouse")));
    let [types, groups] = ["types.tsv", "groups.tsv"].map(|name| cells(&bench.text(name)));
    let mut counts = BTreeMap::<_, BTreeMap<_, usize>>::new();
    for (group, own) in groups.iter().zip(&types).skip(1) {
        *counts.entry(&group[1]).or_default().entry(&own[1]).or_default() += 1;
    }
    let of_commonest_type: usize = counts.values().flat_map(|types| types.values().max()).sum();
    assert!((24..=48).contains(&counts.len()), "{} groups", counts.len());
    assert!(of_commonest_type * 10 >= (types.len() - 1) * 9, "{of_commonest_type} cells");
}
