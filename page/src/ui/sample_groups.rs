//! The samples that correspond across three or more tables, and the user's corrections of them.

use std::sync::Arc;

use leptos::prelude::*;

use super::parts::{note, table};
use super::runs::{Finished, Runs};
use super::workspace::Workspace;
use netkin::protocol::{DataSetId, GroupsOverview, MatchChange, counted};

const NONE: &str = "–";

#[derive(Clone, Copy)]
struct Editor {
    overview: StoredValue<GroupsOverview>,
    workspace: Workspace,
    is_barred: Memo<bool>,
    /// The group and the table whose sample is being chosen. Atlases have too many for a menu in every cell.
    open_cell: RwSignal<Option<[usize; 2]>>,
}

#[component]
pub fn SampleGroups(result: Arc<Finished>) -> impl IntoView {
    let (overview, names) = (result.outcome.sample_groups.clone()?, Signal::<Vec<String>>::from(result.names.clone()));
    let (workspace, runs, is_corrected) = (Workspace::get(), Runs::get(), overview.is_corrected);
    let is_stale = Memo::new(move |_| workspace.is_stale(&result));
    let title = format!("{} of samples that correspond", counted(overview.groups.len(), "group"));
    let is_barred = Memo::new(move |_| runs.is_running() || is_stale.get());
    let editor = Editor { overview: StoredValue::new(overview), workspace, is_barred, open_cell: RwSignal::new(None) };
    let titles = Memo::new(move |_| {
        let tables = &editor.overview.read_value().tables;
        let title = |id: DataSetId| match tables.iter().filter(|(other, _)| other.species == id.species).count() {
            1 => names.read()[id.species.index()].clone(),
            _ => format!("{}, study {}", names.read()[id.species.index()], id.place() + 1),
        };
        tables.iter().map(|(id, _)| title(*id)).collect::<Vec<_>>()
    });
    let grid = move || {
        let (titles, groups) = (titles.get(), editor.overview.read_value().groups.len());
        let row = |group| (0..titles.len()).map(|column| editor.cell([group, column], &titles[column])).collect();
        table(&titles.iter().map(String::as_str).collect::<Vec<_>>(), (0..groups).map(row).collect())
    };
    let help = move || match is_stale.get() {
        true => "Run again before you change a match.",
        false => "Click a sample to change it. The change holds in every view and file.",
    };
    Some(view! {
        <section class="card long" data-testid="sample-groups">
            <h2>{title}</h2>
            {grid}
            {move || editor.ungrouped(&titles.read())}
            {move || editor.new_match(&titles.read())}
            <div class="actions">
                {is_corrected.then(|| view! {
                    <button class="button small" disabled=is_barred on:click=move |_| workspace.rematch(vec![MatchChange::Reset])>
                        "Take back all my changes"
                    </button>
                })}
                <span class="help">{help}</span>
            </div>
        </section>
    })
}

impl Editor {
    fn cell(self, at @ [group, column]: [usize; 2], title: &str) -> AnyView {
        let (overview, open_cell) = (self.overview.read_value(), self.open_cell);
        let (name, chosen) = (&overview.groups[group].0, overview.groups[group].1[column]);
        let text = chosen.map_or(NONE.to_owned(), |sample| overview.tables[column].1[sample].clone());
        let label = format!("{text}: the sample of {title} in the group {name}");
        let is_open = Memo::new(move |_| open_cell.get() == Some(at));
        let view = move || {
            let (text, label) = (text.clone(), label.clone());
            if !is_open.get() {
                let open = move |_| open_cell.set(Some(at));
                return view! { <button class="pick" aria-label=label disabled=self.is_barred on:click=open>{text}</button> }.into_any();
            }
            let samples = self.overview.read_value().tables[column].1.clone().into_iter().enumerate();
            let option = |(sample, name)| view! { <option value=usize::to_string(&sample) selected=chosen == Some(sample)>{name}</option> };
            let menu = NodeRef::<leptos::html::Select>::new();
            Effect::new(move || _ = menu.get().map(|menu| menu.focus()));
            view! {
                <select aria-label=label node_ref=menu on:change=move |event| self.put(at, event_target_value(&event).parse().ok())>
                    <option value="">"None"</option>
                    {samples.map(option).collect_view()}
                </select>
            }
            .into_any()
        };
        view.into_any()
    }

    /// The sample matches each of the group's others, and the one that it replaces matches none of them.
    fn put(self, [group, column]: [usize; 2], sample: Option<usize>) {
        let GroupsOverview { tables, groups, .. } = self.overview.get_value();
        let (members, id) = (&groups[group].1, tables[column].0);
        let others = tables
            .iter()
            .zip(members)
            .filter_map(|((other, _), sample)| Some((*other, (*sample)?)))
            .filter(|(other, _)| *other != id);
        let changes = others.flat_map(|other| {
            let change = move |(sample, matched): (Option<usize>, bool)| {
                Some(MatchChange::Pair { samples: [other, (id, sample?)], matched: Some(matched) })
            };
            [(members[column], false), (sample, true)].into_iter().filter_map(change)
        });
        self.workspace.rematch(changes.collect());
    }

    fn ungrouped_in(self, column: usize) -> Vec<(usize, String)> {
        let overview = self.overview.read_value();
        let samples = overview.tables[column].1.iter().cloned().enumerate();
        samples
            .filter(|(sample, _)| overview.groups.iter().all(|(_, members)| members[column] != Some(*sample)))
            .collect()
    }

    fn ungrouped(self, titles: &[String]) -> Option<AnyView> {
        let list = |(column, title): (usize, &String)| {
            let names: Vec<String> = self.ungrouped_in(column).into_iter().map(|(_, name)| name).collect();
            (!names.is_empty()).then(|| format!("{title} ({})", names.join(", ")))
        };
        let lists: Vec<String> = titles.iter().enumerate().filter_map(list).collect();
        (!lists.is_empty()).then(|| note(format!("With no counterpart, and not used: {}.", lists.join("; "))))
    }

    /// Starts a group with two samples that are in none.
    fn new_match(self, titles: &[String]) -> Option<AnyView> {
        let free = titles.iter().enumerate().flat_map(|(column, title)| {
            let id = self.overview.read_value().tables[column].0;
            self.ungrouped_in(column).into_iter().map(move |(sample, name)| ((id, sample), format!("{title}: {name}")))
        });
        let (samples, labels): (Vec<_>, Vec<_>) = free.unzip();
        let other = samples.iter().position(|(id, _)| *id != samples[0].0)?;
        let (chosen, samples) = (RwSignal::new([0, other]), StoredValue::new(samples));
        let pair = move || chosen.get().map(|place| samples.read_value()[place]);
        let menu = |side: usize, label: &'static str| {
            let first = chosen.get_untracked()[side];
            let options = labels.iter().enumerate().map(|(place, name)| view! { <option value=place.to_string() selected=place == first>{name.clone()}</option> });
            let choose = move |event| chosen.write()[side] = event_target_value(&event).parse().unwrap_or_default();
            view! { <select aria-label=label on:change=choose>{options.collect_view()}</select> }
        };
        let add =
            move |_| self.workspace.rematch(vec![MatchChange::Pair { samples: untrack(pair), matched: Some(true) }]);
        let view = view! {
            <div class="actions">
                {menu(0, "A sample without a counterpart")}
                {menu(1, "Its counterpart")}
                <button class="button small" disabled=move || self.is_barred.get() || pair()[0].0 == pair()[1].0 on:click=add>"Match these two"</button>
            </div>
        };
        Some(view.into_any())
    }
}
