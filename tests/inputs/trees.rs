//! Trees of species, as programs and people write them.

use crate::cells::Bench;
use crate::support::rows;
use netkin::random::Random;

/// The tree that comes back from comparing four species, without the lengths of its branches.
fn shape(names: [&str; 4], tree: &str) -> String {
    let (bench, mut random) = (Bench::new(), Random::new(1, "trees"));
    let levels: Vec<Vec<_>> = (0..200).map(|_| (0..6).map(|_| 1 << random.below(10)).collect()).collect();
    let mut arguments = vec!["compare".to_owned()];
    for (species, name) in names.iter().enumerate() {
        let row = |(gene, levels): (usize, &Vec<usize>)| {
            levels
                .iter()
                .fold(format!("g{species}x{gene}"), |row, level| format!("{row}\t{}", level * (20 + random.below(9))))
        };
        let table: Vec<_> = levels.iter().enumerate().map(row).collect();
        bench.put(&format!("{species}.tsv"), format!("gene\tu\tv\tw\tx\ty\tz\n{}\n", table.join("\n")));
        arguments.push(format!("{name}={species}.tsv"));
    }
    let groups = rows(levels.len(), |gene| format!("g0x{gene}\tg1x{gene}\tg2x{gene}\tg3x{gene}"));
    bench.put("groups.tsv", format!("p\tq\tr\ts\n{groups}")).put("given.nwk", tree);
    let compare = |tree: &str, out: &str| {
        bench.succeed(&format!(
            "{} --orthologs groups.tsv --match-samples-by-name --tree {tree} --out {out}",
            arguments.join(" ")
        ));
        bench.text(&format!("{out}/tree.nwk"))
    };
    let written = compare("given.nwk", "first");
    assert_eq!(compare("first/tree.nwk", "second"), written, "Netkin reads its own tree");
    written
        .trim()
        .split(':')
        .map(|piece| piece.trim_start_matches(|sign: char| sign.is_ascii_digit() || sign == '.'))
        .collect()
}

#[test]
fn quoted_names_keep_their_signs_in_newick_and_nexus() {
    let names = ["Hoffmann's_sloth", "[Candida]_glabrata", "x;y", "Bär(1)"];
    let trees = [
        "[&R] (('Hoffmann''s sloth':1 ,'x;y':1 )[it's a; comment], ('[Candida] glabrata','Bär(1)'));",
        "#NEXUS\n[a [nested] comment]\nBegin trees;\n Translate\n 1 'Hoffmann''s sloth',\n 2 '[Candida] glabrata',\n \
         3 'x;y',\n 4\t'Bär(1)'\n;\n tree one [&lnP=-1] = [&R] ((1[&rate=1]:2,3),(2,4));\nEnd;\n",
        "#nexus\nbegin taxa; taxlabels 'x;y' 'Bär(1)' 'Hoffmann''s sloth' '[Candida] glabrata'; end;\n\
         begin trees; tree * 'a=b'=((1,3),(2,4)); end;",
    ];
    for tree in trees {
        assert_eq!(shape(names, tree), "(('Hoffmann''s_sloth','x;y'),('[Candida]_glabrata','Bär(1)'));", "{tree}");
    }
}

#[test]
fn the_open_trees_numbers_and_single_nodes_do_not_count() {
    let chain =
        format!("{}'d (species in domain Eukaryota) ott4'{}", "(".repeat(50_000), ")mrcaott1ott2".repeat(50_000));
    let tree = format!("((Homo_sapiens_ott770315,Mus musculus ott3)Mammalia_ott5,(b_ott2,{chain}));");
    assert_eq!(shape(["Homo_sapiens", "b", "Mus_musculus", "d"], &tree), "((Homo_sapiens,Mus_musculus),(b,d));");
}
