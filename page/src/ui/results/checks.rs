//! How far a result can be trusted. The self-check starts unasked, and gives way to every other question.

use leptos::prelude::*;

use super::Shown;
use super::parts::{note, tile, tiles};
use crate::ui::format::{percent, significant};
use crate::ui::parts::{fold, trust_line};
use crate::ui::query::Standing;
use crate::ui::runs::Runs;
use crate::ui::saved_work::SavedWork;
use netkin::protocol::{Overview, RequestId, SelfCheck, Stability, ask, counted};

struct Check<Q: Standing> {
    request: RwSignal<Option<RequestId>>,
    answer: RwSignal<Option<Q::Answer>>,
    question: fn() -> Q,
    runs: Runs,
    /// Hears of the answer, unless the result came with it.
    saved: Option<SavedWork>,
}

// Deriving these would ask the same of `Q`.
impl<Q: Standing> Copy for Check<Q> {}

impl<Q: Standing> Clone for Check<Q> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Q: Standing> Check<Q> {
    fn new(question: fn() -> Q, is_known: bool) -> Self {
        let (runs, saved) = (Runs::get(), (!is_known).then(SavedWork::get));
        let check = Self { request: RwSignal::new(None), answer: RwSignal::new(None), question, runs, saved };
        on_cleanup(move || check.stop());
        check
    }

    fn start(self) {
        self.request.set(self.runs.ask((self.question)(), move |answer| {
            self.saved.filter(|_| answer.is_some()).into_iter().for_each(SavedWork::note_a_new_check);
            self.answer.try_set(answer);
            self.request.try_set(None);
        }));
    }

    fn stop(self) {
        if let Some(request) = self.request.try_update(Option::take).flatten() {
            self.runs.abandon(request);
        }
    }

    fn show(self, offer: &'static str, figures: fn(&Q::Answer) -> AnyView) -> AnyView {
        match (&*self.answer.read(), self.request.get()) {
            (Some(answer), _) => figures(answer),
            (None, Some(_)) => view! {
                <p class="actions help" role="status">
                    "Aligning again in the background… "
                    <button class="button small" on:click=move |_| self.stop()>"Stop"</button>
                </p>
            }
            .into_any(),
            (None, None) => {
                view! { <p><button class="button small" on:click=move |_| self.start()>{offer}</button></p> }.into_any()
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct Checks {
    hidden_pairs: Check<ask::HiddenPairs>,
    half_samples: Check<ask::HalfSamples>,
}

impl Checks {
    pub fn provide(overview: &Overview) {
        let checks = Self {
            hidden_pairs: Check::new(|| ask::HiddenPairs {}, overview.is_checked),
            half_samples: Check::new(|| ask::HalfSamples {}, overview.is_halved),
        };
        if overview.is_halved {
            checks.half_samples.start();
        }
        if overview.can_check_itself {
            checks.hidden_pairs.start();
        }
        provide_context(checks);
    }

    pub fn has_self_check(self) -> bool {
        matches!(&*self.hidden_pairs.answer.read(), Some(Some(_)))
    }

    /// The share of genes without a partner that are given one all the same, once it is known.
    pub fn false_calls(self) -> Option<String> {
        let Some(Some(check)) = &*self.hidden_pairs.answer.read() else { return None };
        Some(share(check.false_call_rate))
    }
}

/// How far the alignment as a whole can be trusted, in one sentence.
#[component]
pub fn SelfCheckLine() -> impl IntoView {
    let check = expect_context::<Checks>().hidden_pairs;
    let words = move || match &*check.answer.read() {
        Some(Some(found)) => {
            let verdict = if found.recovered < 0.5 { "the pairs rest on the list" } else { "they add to the list" };
            Some(format!("The links find {} of hidden pairs again: {verdict}.", share(found.recovered)))
        }
        _ => check.request.read().map(|_| "Hiding listed pairs, to look for them again…".to_owned()),
    };
    move || words().map(|words| view! { <div data-testid="self-check">{trust_line("Self-check", words)}</div> })
}

#[component]
pub fn Trust() -> impl IntoView {
    let (checks, result) = (expect_context::<Checks>(), Shown::get().result());
    let hidden_pairs = move || checks.hidden_pairs.show("Run the self-check", self_check);
    let half_samples = move || checks.half_samples.show("Align half of the samples", stability);
    let content = view! {
        <section class="card finding">
            {if result.overview().can_check_itself {
                hidden_pairs.into_any()
            } else {
                note("The self-check hides listed pairs and looks for them again. Too few are listed for that.")
            }}
            {result.overview().can_halve.then_some(half_samples)}
        </section>
    };
    fold("checks", "The self-check in full", content)
}

fn share(share: f64) -> String {
    percent((share * 1e6).round() as usize, 1_000_000)
}

fn self_check(check: &Option<SelfCheck>) -> AnyView {
    let Some(check) = check else { return note("Too few pairs are listed for a self-check.") };
    let hidden =
        format!("Of {} hidden. Chance gives {}.", counted(check.hidden, "listed pair"), share(check.by_chance));
    let mut shown = vec![
        tile("Found again", share(check.recovered), hidden),
        tile(
            "False calls",
            share(check.false_call_rate),
            format!(
                "The share of {} that got a partner after their own was taken away. It is not the share of wrong pairs.",
                counted(check.orphans, "gene")
            ),
        ),
        tile(
            "Wrong pairs caught",
            share(check.caught),
            format!("Of {} planted in the list.", counted(check.planted, "pair")),
        ),
    ];
    if let Some(first) = check.ranked_first {
        shown
            .insert(1, tile("Ranked first", share(first), "Hidden partners that were the best guess, aligned or not."));
    }
    shown.extend(
        check
            .calibration_error()
            .map(|gap| tile("Probabilities are off by", significant(gap), "The mean gap to the share that was right.")),
    );
    if let Some(repeats) = check.repeats {
        let again = |name, [same, all]: [usize; 2], noun| {
            (all > 0).then(|| tile(name, percent(same, all), format!("Of {}, with another seed.", counted(all, noun))))
        };
        shown.extend(again("Same verdict", repeats.verdicts, "listed pair"));
        shown.extend(again("Diverged again", repeats.diverged, "diverged pair"));
        shown.extend(again("Paired again", repeats.new_pairs, "confident new pair"));
    }
    tiles(shown)
}

fn stability(found: &Stability) -> AnyView {
    let kept = |name, [same, all]: [usize; 2], noun| {
        (all > 0)
            .then(|| tile(name, percent(same, all), format!("Of {}, with half of the samples.", counted(all, noun))))
    };
    let divergence = found
        .link_divergence
        .map(|value| tile("Half-sample Δℓ", significant(value), "Its rise over Δℓ is sampling noise."));
    let shown = [
        kept("Same partner", found.same_partner, "pair"),
        kept("Same unlisted partner", found.same_unlisted_partner, "unlisted pair"),
        divergence,
    ];
    tiles(shown.into_iter().flatten().collect())
}
