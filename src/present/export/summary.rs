//! `summary.json`: the run in figures.

use serde_json::{Value, json};

use super::table::rounded;
use super::words::agreement_in_words;
use super::{Export, Scope};
use crate::record::{Comparison, Control, Findings, Phylogeny, SelfCheck, Shifts, Signal, SignalTest, Status};
use crate::score::Relation;
use crate::settings::Choice;

/// Rises only if a field changes its meaning. New fields may appear at any time.
const FORMAT_VERSION: u32 = 1;

impl Export<'_> {
    pub(super) fn summary(self) -> Value {
        let (record, mut settings) = (self.record, self.record.settings.clone());
        let mut summary =
            json!({ "format_version": FORMAT_VERSION, "netkin_version": record.provenance.netkin_version });
        let mut add = |fields: Value| {
            fields.as_object().into_iter().flatten().for_each(|(name, value)| summary[name] = value.clone())
        };
        if let Some(found) = &record.phylogeny {
            add(self.phylogeny_summary(found));
        }
        if let Some(comparison) = &record.comparison {
            // What the preset decided is written out, so that the run can be repeated whatever later presets decide.
            (settings.link_model, settings.genes) = (Some(comparison.link_model), Some(comparison.settings.gene_set()));
            add(alignment(comparison));
        }
        if let Some(findings) = &record.findings {
            add(json!({ "sample_map": sample_map(findings) }));
            add(findings.shifts.as_ref().map(|found| json!({ "shifts": shifts(findings, found) })).into());
        }
        if let Some(scope) = Scope::of(self).filter(|scope| !scope.found.responses.is_empty()) {
            add(json!({ "responses": scope.responses_summary() }));
        }
        if record.is_without_alignment() && record.phylogeny.is_none() {
            let [genes_a, genes_b] = record.inputs.genes_of(record.pair).0.map(|genes| genes.len());
            add(
                json!({ "genes_a": genes_a, "genes_b": genes_b, "aligned_pairs": 0, "link_divergence": null, "parameters": null }),
            );
        }
        let notices = super::notices(record).into_iter();
        let notices: Value =
            notices.map(|notice| json!({ "level": notice.level, "file": notice.file, "text": notice.text })).collect();
        let mut settings = json!(settings);
        let of_files = settings["reading"]["files"].as_object_mut().into_iter().flat_map(|files| files.values_mut());
        of_files.filter_map(Value::as_object_mut).for_each(|options| options.retain(|_, choice| !choice.is_null()));
        add(json!({ "settings": settings, "notices": notices }));
        summary
    }

    fn phylogeny_summary(self, found: &Phylogeny) -> Value {
        let species = self.names.iter().zip(&found.genes).map(|(name, genes)| json!({ "name": name, "genes": genes }));
        let mut summary = json!({ "species": species.collect::<Value>(), "tree": if found.is_tree_given { "given" } else { "inferred" } });
        if let Some(lineages) = &found.lineages {
            let on_branch = |branch: usize| {
                let shifted = lineages.shifted().filter(|step| step.branch == branch).count();
                (found.tree.clades[branch].name(self.names), Value::from(shifted))
            };
            summary["lineages"] = json!({
                "orthogroups": lineages.genes.len(),
                "tested": lineages.ranked().len(),
                "shifted": lineages.shifted().count(),
                "shifted_by_branch": found.tree.distinct_branches().map(on_branch).collect::<Value>(),
                "sample_groups": self.record.matched_samples.groups.len(),
            });
        }
        summary
    }
}

fn shifts(findings: &Findings, shifts: &Shifts) -> Value {
    let control =
        |Control { samples, genes, shifted }| json!({ "samples": samples, "genes": genes, "shifted": shifted });
    json!({
        "compared_samples": findings.compared.len(),
        "tested_pairs": shifts.ranking.pairs.len(),
        "shifted_pairs": shifts.ranking.shifted,
        "control_a": shifts.controls[0].map(control),
        "control_b": shifts.controls[1].map(control),
    })
}

fn alignment(comparison: &Comparison) -> Value {
    let iterations = comparison.iterations.iter();
    let mut summary = json!({
        "genes_a": comparison.a.size(),
        "genes_b": comparison.b.size(),
        "listed_pairs": comparison.listed.len(),
        "aligned_pairs": comparison.pairs.len(),
        "relations": {
            "listed": comparison.count(Relation::Listed),
            "link_only": comparison.count(Relation::LinkOnly),
            "displacement": comparison.count(Relation::Displacement),
        },
        "link_score": rounded(comparison.total_link_score),
        "node_score": rounded(comparison.total_node_score()),
        "link_divergence": comparison.link_divergence.map(rounded),
        "parameters": parameters(comparison),
        "converged": comparison.converged,
        "iterations": iterations
            .map(|step| json!({ "score": rounded(step.score), "aligned_pairs": step.aligned_pairs }))
            .collect::<Value>(),
    });
    if let Some(pairs) = &comparison.left_out {
        summary["left_out_pairs"] = pairs.len().into();
    }
    if let Some(found) = comparison.signal {
        summary["signal"] = signal(found);
    }
    if !comparison.conservation.is_empty() {
        let count = |status| comparison.conservation.iter().filter(|pair| pair.status == status).count();
        summary["listed_status"] = Status::ALL.iter().map(|&status| (status.word(), count(status))).collect();
        summary["parameters"]["in_words"] = agreement_in_words(comparison).into();
    }
    if comparison.settings.self_check {
        summary["self_check"] = comparison.self_check.get().map(self_check).into();
    }
    summary
}

fn sample_map(findings: &Findings) -> Value {
    let (map, lone) = (&findings.map, findings.without_counterpart());
    let names =
        |side: usize| lone[side].iter().map(|&sample| findings.samples(side)[sample].as_str()).collect::<Value>();
    json!({
        "samples_a": map.sizes()[0],
        "samples_b": map.sizes()[1],
        "matches": map.matches().into_iter().map(|pair| json!(findings.sample_names(pair))).collect::<Value>(),
        "corrections": map.corrections.len(),
        "without_counterpart_a": names(0),
        "without_counterpart_b": names(1),
    })
}

fn signal(signal: Signal) -> Value {
    match signal.test {
        SignalTest::HeldOut { gain } => {
            json!({ "present": signal.is_present, "test": "held_out", "gain": rounded(gain) })
        }
        SignalTest::Rewiring { conserved, by_chance, agreement } => json!({
            "present": signal.is_present,
            "test": "rewiring",
            "conserved_links": conserved,
            "by_chance": by_chance,
            "agreement": rounded(agreement),
        }),
    }
}

fn self_check(check: &SelfCheck) -> Value {
    json!({
        "hidden": check.hidden,
        "recovered": rounded(check.recovered),
        "ranked_first": check.ranked_first.map(rounded),
        "by_chance": rounded(check.by_chance),
        "calibration_error": check.calibration_error().map(rounded),
        "orphans": check.orphans,
        "false_call_rate": rounded(check.false_call_rate),
        "planted": check.planted,
        "caught": rounded(check.caught),
        "repeats": check.repeats.map(|repeats| {
            let [verdicts, diverged, new_pairs] = [repeats.verdicts, repeats.diverged, repeats.new_pairs]
                .map(|[again, all]| json!({ "again": again, "of": all }));
            json!({ "verdicts": verdicts, "diverged": diverged, "new_pairs": new_pairs })
        }),
    })
}

fn parameters(comparison: &Comparison) -> Value {
    let (node, bilinear) = (&comparison.node_parameters, &comparison.link_score.table.bilinear);
    let if_listed = |value| (!comparison.listed.is_empty()).then(|| rounded(value));
    json!({
        "lambda_n": if_listed(node.listed_reward),
        "lambda_n_prime": if_listed(node.conflict_score),
        "zeta_0": if_listed(node.background_log_odds),
        "mu": (!comparison.settings.global).then(|| rounded(node.chemical_potential)),
        "link_scale": rounded(comparison.link_score.scale),
        "bilinear": {
            "lambda": rounded(bilinear.reward),
            "sigma_a": rounded(bilinear.slope_a),
            "sigma_b": rounded(bilinear.slope_b),
            "constant": rounded(bilinear.constant),
            "explained": rounded(bilinear.explained),
        },
    })
}
