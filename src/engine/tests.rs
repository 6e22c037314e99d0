use super::*;
use crate::progress::complete;
use crate::protocol::{
    Column, ExampleKind, Overview, PairFilter, PairListing, PairName, PairPage, Picture, Plan, Relation, Remains, ask,
};
use crate::settings::{Preset, Settings};

const RUN: RequestId = RequestId(1);

fn send(engine: &mut Engine, id: RequestId, order: impl Into<Order>) -> Option<Reply> {
    engine.handle(id, carried(Request::Order(order.into())), &mut |_| ())
}

/// As it arrives at the other end of the wire.
fn carried<T: serde::Serialize + serde::de::DeserializeOwned>(message: T) -> T {
    postcard::from_bytes(&postcard::to_allocvec(&message).unwrap()).unwrap()
}

fn load(engine: &mut Engine, role: Role, bytes: &[u8]) -> Option<Reply> {
    send(
        engine,
        RequestId(0),
        order::Load {
            role,
            file: Parcel::new("file", bytes),
            options: Default::default(),
            labelling: Default::default(),
        },
    )
}

fn start(engine: &mut Engine, id: RequestId) -> Option<Reply> {
    send(engine, id, order::Align { plan: plan() })
}

fn plan() -> Plan {
    Plan { settings: Settings { preset: Preset::Paper, ..Settings::default() }, ..Plan::default() }
}

fn answer_to<R: Exchange>(reply: Option<Reply>) -> R::Answer {
    let Some(Reply::Ended(Ok(answer))) = reply else { panic!("no answer: {reply:?}") };
    R::answer_in(carried(answer))
}

/// Works until the next request ends, which must be `id`.
fn next_reply(engine: &mut Engine, id: RequestId) -> Option<Reply> {
    engine.step(|| true).filter(|(ended, _)| *ended == id).map(|(_, reply)| reply)
}

fn has_failed(reply: Option<Reply>) -> bool {
    matches!(reply, Some(Reply::Ended(Err(_))))
}

fn aligned_example() -> (Engine, Overview) {
    let mut engine = Engine::default();
    for (role, file) in example::simulated(ExampleKind::Tables).unwrap().files {
        answer_to::<order::Load>(load(&mut engine, role, &file.bytes));
    }
    assert_eq!(start(&mut engine, RUN), None);
    let overview = answer_to::<order::Align>(next_reply(&mut engine, RUN)).pair.unwrap();
    (engine, overview)
}

fn page(engine: &mut Engine, listing: PairListing, rows: std::ops::Range<usize>) -> PairPage {
    answer_to::<ask::Pairs>(engine.ask(RequestId(99), RUN, ask::Pairs { listing, rows }.into()))
}

#[test]
fn a_cancelled_run_leaves_the_last_result_even_if_it_had_just_ended() {
    let (mut engine, overview) = aligned_example();
    for (id, to_the_end) in [(RequestId(2), false), (RequestId(3), true)] {
        start(&mut engine, id);
        assert_eq!(matches!(engine.step(|| to_the_end), Some((_, Reply::Progress(_)))), !to_the_end);
        answer_to::<order::Cancel>(send(&mut engine, RequestId(9), order::Cancel { request: id }));
        assert_eq!(engine.step(|| true), None);
        assert_eq!(engine.results.keys().collect::<Vec<_>>(), [&RUN]);
        assert_eq!(page(&mut engine, PairListing::default(), 0..1).total, overview.aligned_pairs());
    }
}

#[test]
fn the_first_findings_come_before_the_alignment_and_are_the_results_own() {
    let (mut engine, _) = aligned_example();
    start(&mut engine, RequestId(2));
    let early = loop {
        match engine.step(|| false).unwrap().1 {
            Reply::Progress(progress) => assert!(progress.iterations.is_empty()),
            Reply::Preview(early) => break early,
            other => panic!("no findings before {other:?}"),
        }
    };
    assert_eq!(Some(early.digest), answer_to::<order::Align>(next_reply(&mut engine, RequestId(2))).digest);
}

#[test]
fn a_warm_up_leaves_nothing_behind_and_gives_way_to_real_work() {
    let mut engine = Engine::default();
    assert_eq!(send(&mut engine, RUN, order::WarmUp {}), None);
    send(&mut engine, RequestId(2), order::ListExamples { manifest: "[]".into() });
    answer_to::<order::WarmUp>(next_reply(&mut engine, RUN));
    assert!(has_failed(start(&mut engine, RequestId(3))), "no file is loaded");

    send(&mut engine, RequestId(4), order::WarmUp {});
    assert!(matches!(engine.step(|| false), Some((_, Reply::Progress(_)))));
    load(&mut engine, Role::A, b"x\ty\n");
    assert!(!engine.is_running());
}

#[test]
fn a_file_that_fails_does_not_leave_its_forerunner_in_use() {
    let (mut engine, _) = aligned_example();
    assert!(has_failed(load(&mut engine, Role::B, b"")));
    assert!(has_failed(start(&mut engine, RequestId(2))));
}

#[test]
fn pages_join_up_to_the_sorted_and_filtered_table() {
    let (mut engine, overview) = aligned_example();
    let listing = PairListing {
        filter: PairFilter::Relation(Relation::LinkOnly),
        column: Column::LinkScore,
        ascending: true,
        ..PairListing::default()
    };
    let rows = [0..7, 7..10_000].map(|rows| page(&mut engine, listing.clone(), rows).rows).concat();
    assert!(rows.len() > 7 && rows.len() == overview.count(Relation::LinkOnly));
    assert!(rows.is_sorted_by(|x, y| x.link_score <= y.link_score));
    assert!(rows.iter().all(|row| row.relation == Relation::LinkOnly));
}

#[test]
fn a_picture_has_the_networks_links_and_counts_those_that_it_leaves_out() {
    let (mut engine, overview) = aligned_example();
    let pair = page(&mut engine, PairListing::default(), 3..4).rows.remove(0);
    let study = &engine.results[&RUN];
    let around = |pair: &PairName, neighbours, expanded| {
        let picture = Picture { pair: Some(pair.clone()), neighbours, expanded, ..Picture::default() };
        complete(async |pace| neighbourhood::around(study, picture, pace).await)
    };
    let whole = around(&pair.name, 2000, vec![]);
    let size = overview.aligned_pairs();
    assert_eq!((&whole.nodes[0].pair, whole.nodes.len()), (&pair, size));
    assert_eq!((whole.links.len(), whole.links_left_out), (20_000, size * (size - 1) / 2 - 20_000));
    assert!((0..size).all(|node| whole.links.iter().any(|link| link.is_pinned && link.ends.contains(&node))));
    for link in whole.links.iter().step_by(997) {
        let [from, to] = link.ends.map(|end| pairs::resolve(study.comparison(), &whole.nodes[end].pair.name).unwrap());
        let (a, b, _) = study.comparison().link(from, to);
        assert!((link.strengths[0] - f64::from(a)).abs() + (link.strengths[1] - f64::from(b)).abs() < 1e-5);
    }

    let expanded = around(&pair.name, 5, vec![whole.nodes[3].pair.name.clone()]);
    let pinned_to = |end| expanded.links.iter().filter(|link| link.is_pinned && link.ends[0] == end).count();
    assert_eq!((expanded.nodes.len(), pinned_to(0), pinned_to(3)), (14, 5, 8));

    let stranger = PairName { b: "none".into(), ..pair.name };
    let network = around(&stranger, 5, vec![]);
    assert_eq!((network.not_aligned, network.nodes.len()), (Some(stranger), 6));
}

#[test]
fn a_view_goes_before_the_self_check_which_can_be_cancelled() {
    let (mut engine, _) = aligned_example();
    assert_eq!(engine.ask(RequestId(2), RUN, ask::HiddenPairs {}.into()), None);
    assert_eq!(engine.ask(RequestId(3), RUN, ask::Clusters { rule: Default::default() }.into()), None);
    answer_to::<ask::Clusters>(next_reply(&mut engine, RequestId(3)));
    assert!(matches!(engine.step(|| false), Some((RequestId(2), Reply::Progress(_)))));
    send(&mut engine, RequestId(4), order::Cancel { request: RequestId(2) });
    assert!(!engine.is_running());
}

#[test]
fn a_new_engine_revives_a_result_and_then_answers_what_was_asked_of_it() {
    let (mut first, _) = aligned_example();
    let rows = page(&mut first, PairListing::default(), 0..50);
    first.ask(RequestId(2), RUN, ask::Backup { names: vec![String::new(); 2] }.into());
    let project = answer_to::<ask::Backup>(next_reply(&mut first, RequestId(2)));
    let files = example::simulated(ExampleKind::Tables).unwrap().files;
    for remains in [Remains::Project(project), Remains::Inputs { files, plan: Box::new(plan()), pair: None }] {
        let mut engine = Engine::default();
        assert_eq!(send(&mut engine, RequestId(3), order::Revive { run: RUN, remains }), None);
        let question = ask::Pairs { listing: PairListing::default(), rows: 0..50 };
        assert_eq!(engine.ask(RequestId(4), RUN, question.into()), None);
        answer_to::<order::Revive>(next_reply(&mut engine, RequestId(3)));
        assert_eq!(answer_to::<ask::Pairs>(next_reply(&mut engine, RequestId(4))), rows);
    }
}

#[test]
fn questions_do_not_wait_for_ever_on_a_revival_that_fails() {
    let mut engine = Engine::default();
    let remains = Remains::Project(Parcel::new("project.netkin", b"no archive"));
    send(&mut engine, RequestId(2), order::Revive { run: RUN, remains });
    engine.ask(RequestId(3), RUN, ask::HiddenPairs {}.into());
    assert!([2, 3].into_iter().all(|id| has_failed(next_reply(&mut engine, RequestId(id)))));
}

#[test]
fn an_unaligned_gene_leads_to_its_best_hit() {
    let mut engine = Engine::default();
    for (role, file) in example::simulated(ExampleKind::Proteins).unwrap().files {
        load(&mut engine, role, &file.bytes);
    }
    send(&mut engine, RUN, order::Align { plan: Plan::default() });
    engine.step(|| true);
    let study = &engine.results[&RUN];
    let similarity = &study.comparison().similarity;
    let of_unaligned =
        similarity.pairs().iter().filter(|hit| study.comparison().alignment.partner_of_a(hit.a).is_none());
    let hits: Vec<_> = of_unaligned.filter(|hit| similarity.partners_of_a(hit.a) > 1).collect();
    assert!(hits.len() > 10);
    for hit in hits {
        let lone = PairName { a: study.comparison().names(hit.pair())[0].to_owned(), b: String::new() };
        let (a, b) = pairs::resolve(study.comparison(), &lone).unwrap();
        assert!(a == hit.a && similarity.pairs()[similarity.position(a, b).unwrap()].strength >= hit.strength);
    }
}

#[test]
fn a_pasted_set_is_answered_as_the_same_set_in_a_file() {
    use crate::data::Side;
    let (mut engine, _) = aligned_example();
    let rule = crate::analysis::ClusterRule::default();
    let mut modules = engine.ask(RequestId(2), RUN, ask::Clusters { rule }.into());
    modules = modules.or_else(|| next_reply(&mut engine, RequestId(2)));
    let module = answer_to::<ask::Clusters>(modules).clusters.remove(0);
    let file = format!("mine\tmy own set\t{}\n", module.genes.join("\t"));
    answer_to::<order::Load>(load(&mut engine, Role::GeneSets(crate::settings::SpeciesId::B), file.as_bytes()));
    start(&mut engine, RequestId(3));
    answer_to::<order::Align>(next_reply(&mut engine, RequestId(3)));

    let mut ask = |question| engine.ask(RequestId(4), RequestId(3), question);
    let in_file = answer_to::<ask::GeneSets>(ask(ask::GeneSets {}.into())).remove(0);
    let genes = module.genes.join(", ") + " nothing";
    let pasted = answer_to::<ask::GeneSet>(ask(ask::GeneSet { side: None, genes }.into()));
    assert_eq!((pasted.side, pasted.genes, pasted.not_found), (Side::B, in_file.genes, vec!["nothing".to_owned()]));
    assert!(pasted.preservation.scores.is_some());
    assert_eq!([pasted.preservation, in_file.preservation], [module.preservation; 2]);
}
