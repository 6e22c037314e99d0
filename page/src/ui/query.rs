//! A view's standing question about the result.

use leptos::prelude::*;

use super::runs::Runs;
use netkin::protocol::{Exchange, Question};

/// A question that can be held in a signal, as its answer can.
pub trait Standing: Exchange<Answer: Send + Sync> + Into<Question> + Clone + PartialEq + Send + Sync + 'static {}

impl<Q: Exchange<Answer: Send + Sync> + Into<Question> + Clone + PartialEq + Send + Sync + 'static> Standing for Q {}

/// The answer to `question`, which is asked anew whenever the signals that it reads change.
///
/// One question is under way at a time, so a dragged slider or a fast scroll builds up no queue.
pub fn query<Q: Standing>(question: impl Fn() -> Option<Q> + Send + Sync + 'static) -> ReadSignal<Option<Q::Answer>> {
    query_unless(question, |_, _| false)
}

/// As [`query`], but an earlier question's answer is dropped at once, for a view in which it would mislead.
pub fn current_query<Q: Standing>(
    question: impl Fn() -> Option<Q> + Send + Sync + 'static,
) -> ReadSignal<Option<Q::Answer>> {
    query_unless(question, |_, _| true)
}

/// As [`query`], but the earlier question's answer is dropped at once if it `misleads` about the new one.
pub fn query_unless<Q: Standing>(
    question: impl Fn() -> Option<Q> + Send + Sync + 'static,
    misleads: fn(Option<&Q>, Option<&Q>) -> bool,
) -> ReadSignal<Option<Q::Answer>> {
    let runs = Runs::get();
    let wanted = Memo::new(move |_| question());
    let (answer, set_answer) = signal(None);
    let busy = RwSignal::new(false);
    let asked = StoredValue::new(None);
    let request = StoredValue::new(None);
    let abandon = move || request.try_update_value(Option::take).flatten().into_iter().for_each(|id| runs.abandon(id));
    on_cleanup(abandon);
    Effect::new(move || {
        let (question, is_busy) = (wanted.get(), busy.get());
        if *asked.read_value() == question {
            return;
        }
        if misleads(asked.read_value().as_ref(), question.as_ref()) {
            abandon();
            set_answer.set(None);
        } else if is_busy || question.is_none() {
            return;
        }
        asked.set_value(question.clone());
        let Some(question) = question else { return };
        busy.set(true);
        let id = runs.ask(question, move |answer| {
            request.try_set_value(None);
            // The view may have closed since it asked.
            set_answer.try_set(answer);
            busy.try_set(false);
        });
        request.set_value(id);
    });
    answer
}
