//! The number of threads changes no byte.

use super::*;

#[test]
fn one_two_and_five_threads_write_the_same_files() {
    let cases = [
        // Enough genes for two waves of blocks, and a list so short that self-training is tried.
        ("--genes 4600", ""),
        ("--genes 400 --listed 0.1", ""),
        ("--genes 400", " --preset paper"),
        ("--genes 150 --kind binary --listed 0.02 --swaps 0", ""),
    ];
    for (simulation, flags) in cases {
        let folder = TempDir::new().unwrap();
        assert_eq!(netkin(folder.path(), &format!("simulate --out . {simulation}")).0, 0);
        let [one, two, five] = [1, 2, 5].map(|threads| {
            let (status, log) = netkin(folder.path(), &format!("{ALIGN}{flags} --threads {threads}"));
            assert_eq!(status, 0, "{log}");
            contents(&folder.path().join("out"))
        });
        assert!(one.contains_key("alignment.tsv") && one == two && one == five, "{simulation}{flags}");
    }
}

#[test]
fn nor_do_they_change_the_report_of_species_that_are_aligned_two_by_two() {
    let folder = TempDir::new().unwrap();
    assert_eq!(netkin(folder.path(), "simulate --out . --species 3 --genes 300").0, 0);
    let compare =
        "compare a=a.tsv.gz b=b.tsv.gz c=c.tsv.gz --orthologs orthogroups.tsv --align-pairs --report --out out";
    let [one, two, five] = [1, 2, 5].map(|threads| {
        let (status, log) = netkin(folder.path(), &format!("{compare} --threads {threads}"));
        assert_eq!(status, 0, "{log}");
        contents(&folder.path().join("out"))
    });
    assert!(one.contains_key("pairwise.tsv") && one.contains_key("results.xlsx") && one == two && one == five);
}

#[test]
fn no_threads_at_all_are_refused() {
    let (status, log) = netkin(TempDir::new().unwrap().path(), &format!("{ALIGN} --threads 0"));
    assert!(status == 2 && log.contains("1 or more"), "{log}");
}
