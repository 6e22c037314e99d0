//! The fitted parameters, in words and symbols.

use leptos::prelude::*;

use super::Shown;
use crate::ui::format::{decimal, significant};
use netkin::protocol::{LinkModel, Overview};

struct Parameter {
    name: &'static str,
    symbol: &'static str,
    value: String,
    meaning: String,
}

#[component]
pub fn Parameters() -> impl IntoView {
    let result = Shown::get().result();
    let row = |Parameter { name, symbol, value, meaning }| {
        view! {
            <tr>
                <th scope="row">{name} " " <span class="symbol">{symbol}</span></th>
                <td class="number">{value}</td>
                <td class="help">{meaning}</td>
            </tr>
        }
    };
    let rows = of_nodes(result.overview(), result.work.settings.global).into_iter().chain(of_links(result.overview()));
    view! {
        <section class="card">
            <h2>"What the model learned from your data"</h2>
            <table class="plain parameters">
                <tbody>{rows.map(row).collect_view()}</tbody>
            </table>
        </section>
    }
}

fn of_nodes(overview: &Overview, global: bool) -> Vec<Parameter> {
    let fitted = overview.node_parameters;
    let parameter = |name, symbol, value, meaning: &str| Parameter {
        name,
        symbol,
        value: decimal(value, 2),
        meaning: meaning.to_owned(),
    };
    let threshold = if fitted.chemical_potential < 0.0 {
        "Added to every pair's score. It is negative, so a pair needs that much evidence to be aligned."
    } else {
        "Added to every pair's score. It is not negative, so a pair is aligned unless the evidence is against it."
    };
    // In a global alignment the number of pairs is fixed, and μ has no part.
    let potential = (!global).then(|| parameter("Chemical potential", "μ", fitted.chemical_potential, threshold));
    if overview.listed_pairs == 0 {
        return potential.into_iter().collect();
    }
    let background = format!(
        "The log-odds that two unaligned genes are listed together: about 1 in {}.",
        significant(1.0 + libm::exp(-fitted.background_log_odds))
    );
    let of_the_list = [
        parameter(
            "Listed pair",
            "λn",
            fitted.listed_reward,
            "What a pair gains by being in your list. The higher, the more the list is trusted.",
        ),
        parameter(
            "Displacement",
            "λn′",
            fitted.conflict_score,
            "What a pair scores if one of its genes is listed with another. Its links must outweigh any loss.",
        ),
        parameter("Background", "ζ0", fitted.background_log_odds, &background),
    ];
    of_the_list.into_iter().chain(potential).collect()
}

fn of_links(overview: &Overview) -> Vec<Parameter> {
    let form = match overview.link_model {
        LinkModel::Profile => "whole expression profiles",
        LinkModel::Binned => "a binned table of link pairs",
        LinkModel::Bilinear => "the bilinear form",
        LinkModel::Gaussian => "a Gaussian diffusion of links",
    };
    let mean = overview.mean_link_score.map(|mean| Parameter {
        name: "Mean link score",
        symbol: "",
        value: decimal(mean, 2),
        meaning: format!("The evidence that an aligned pair has from its links, scored by {form}."),
    });
    let is_scaled = overview.link_scale != 1.0 && overview.link_model != LinkModel::Profile;
    let scale = is_scaled.then(|| Parameter {
        name: "Link scale",
        symbol: "d/N",
        value: significant(overview.link_scale),
        meaning: "Link scores are scaled down, since N genes have only d independent measurements.".to_owned(),
    });
    mean.into_iter().chain(scale).collect()
}
