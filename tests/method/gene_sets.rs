use netkin::data::{Expression, Names, Network, NetworkPair, NodeA, NodeB, Problem, Similarity};
use netkin::kernel::Matrix;
use netkin::notice::NoticeKind;
use netkin::progress::complete;
use netkin::random::Random;
use netkin::settings::{GeneSet, Settings};

/// Ten genes of each sort, and each sort's orthologs are of the same sort, except for `fickle`.
fn table(is_a: bool) -> Network {
    let mut random = Random::new(u64::from(is_a), "test");
    let patterns = Matrix::from_fn(60, 40, |_, _| random.normal() as f32);
    let sorts = ["steady", "follower", "silent", "variable", "fickle", "plain"];
    let values = Matrix::from_fn(60, 40, |gene, sample| match sorts[gene / 10] {
        "steady" => 9.0 + 0.1 * patterns[(gene, sample)],
        "follower" => 9.0 + patterns[(gene - 10, sample)] + 0.2 * patterns[(gene, sample)],
        "silent" => 0.01 * patterns[(gene, sample)],
        "variable" => 6.0 + 5.0 * patterns[(gene, sample)],
        "fickle" if is_a => 9.0 + 0.05 * patterns[(gene, sample)],
        _ => 5.0 + 2.0 * patterns[(gene, sample)],
    });
    let genes = Names::new((0..60).map(|gene| format!("{} {gene}", sorts[gene / 10])).collect());
    Network::Expression(Expression::new(genes, (0..40).map(|sample| sample.to_string()).collect(), values))
}

fn chosen(set: GeneSet, tenths_listed: usize) -> (Problem, String) {
    let similarity = Similarity::binary(
        60,
        60,
        (0..60).filter(|gene| gene % 10 < tenths_listed).map(|gene| (NodeA::new(gene), NodeB::new(gene))),
    );
    let (mut settings, mut notices) = (Settings::default(), Vec::new());
    (settings.genes, settings.housekeeping.expressed_quantile) = (Some(set), 0.4);
    let inputs = NetworkPair::new(table(true), table(false), similarity);
    let problem = complete(async |pace| Problem::prepare(&inputs, &settings, &mut notices, pace).await);
    assert!(notices.iter().all(|notice| notice.kind == NoticeKind::GeneSet), "{notices:?}");
    (problem, notices.iter().map(ToString::to_string).collect())
}

fn sorts(network: &Network) -> Vec<&str> {
    let mut sorts: Vec<&str> = network.names().iter().map(|name| name.split(' ').next().unwrap()).collect();
    sorts.sort_unstable();
    sorts.dedup();
    sorts
}

#[test]
fn housekeeping_genes_are_steady_and_expressed_in_both_species_and_bring_their_followers() {
    let (problem, notices) = chosen(GeneSet::Housekeeping(20), 10);
    assert_eq!(
        (sorts(&problem.a.network), sorts(&problem.b.network)),
        (vec!["follower", "steady"], vec!["follower", "steady"])
    );
    assert_eq!((problem.sizes(), problem.similarity.pairs().len()), ((20, 20), 20));
    assert!(notices.contains("20 of 60") && notices.contains("10 housekeeping genes"), "{notices}");
}

#[test]
fn variable_genes_are_chosen_whether_listed_or_not() {
    for tenths_listed in [0, 7, 10] {
        let (problem, _) = chosen(GeneSet::Variable(10), tenths_listed);
        assert_eq!(
            (problem.sizes(), sorts(&problem.a.network), sorts(&problem.b.network)),
            ((10, 10), vec!["variable"], vec!["variable"])
        );
    }
}

#[test]
fn a_set_larger_than_the_tables_keeps_them_whole() {
    let (problem, notices) = chosen(GeneSet::Housekeeping(2065), 10);
    assert_eq!((problem.sizes(), notices.as_str()), ((60, 60), ""));
}
