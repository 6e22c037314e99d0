//! Which column of the pooled table each cell goes into.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::Recipe;
use super::experiment::Experiment;
use super::genes::choose_genome;
use crate::notice::{Error, NoticeKind, counted, thousands};
use crate::read::content::{LabelColumn, LabelCount, Labels, PooledColumn, PooledUnit};
use crate::read::file::warn_of_twin_groups;
use crate::read::format::cell_labels::no_labels;
use crate::read::header::{has_word, words};
use crate::read::report::{Report, quoted, some_of};
use crate::read::{Result, limits};
use crate::settings::FileOptions;

/// The value of an option that takes no column.
const NO_COLUMN: &str = "none";
/// Replicates are taken unasked only while the sums stay within so many values, of 8 bytes each.
const MOST_VALUES_UNASKED: usize = 12_000_000;
/// The samples of a bulk table's group are dealt into so many parts, whose scatter stands for theirs.
const PARTS: usize = 4;
const SHOWN_LABELS: usize = 40;

/// Whether each cell is of the organism that is read, if a column says that there are several. One table cannot stand
/// for two species.
pub fn of_one_organism(
    experiment: &Experiment,
    options: &FileOptions,
    report: &mut Report,
) -> Result<Option<Vec<bool>>> {
    let names_organisms = |column: &&Labels| {
        let is_asked_for = [&options.group_by, &options.replicate_by].contains(&&Some(column.title.clone()));
        // Not "pathogen_species", and not "species_cluster".
        let is_titled =
            words(&column.title).first().is_some_and(|word| ["organism", "species", "taxon"].contains(&word.as_str()));
        is_titled && type_rank(column).is_none() && could_group(column) && !is_asked_for
    };
    let columns = experiment.cell_columns.iter().filter(names_organisms);
    // CELLxGENE gives the organism's name, and its number in a column with a longer title.
    let Some(column) = columns.min_by_key(|column| column.title.len()) else { return Ok(None) };
    let sizes: Vec<_> = column.names.iter().map(str::to_owned).zip(column.counts()).collect();
    let chosen = choose_genome("organism", &sizes, options, report)?;
    Ok(Some((0..column.cells()).map(|cell| column.label(cell).is_none_or(|own| Some(own) == chosen)).collect()))
}

/// The columns of labels that are used, and those that could be.
pub struct Choice<'a> {
    /// `None` if similar cells are to be pooled.
    pub groups: Option<&'a Labels>,
    pub replicates: Option<Labels>,
    pub offered: Vec<LabelColumn>,
}

impl<'a> Choice<'a> {
    /// The experiment's first `own_columns` come from its own file, and the others from a file of labels.
    pub fn new(
        experiment: &'a Experiment,
        own_columns: usize,
        genes: usize,
        Recipe { options, finds_replicates, .. }: &Recipe,
        report: &mut Report,
    ) -> Result<Self> {
        let (own, given) = experiment.cell_columns.split_at(own_columns);
        let all: Vec<_> = given.iter().chain(own).collect();
        let offered: Vec<_> = all.iter().copied().filter(|labels| could_group(labels)).collect();
        let best = |columns: &'a [Labels]| {
            let ranked = columns.iter().filter(|labels| could_group(labels));
            ranked
                .filter_map(|labels| Some((type_rank(labels)?, labels)))
                .min_by_key(|(rank, _)| *rank)
                .map(|(_, labels)| labels)
        };
        let any_given = || given.iter().min_by_key(|labels| (!could_group(labels), is_donor(labels)));
        let is_overfull = |labels: &&Labels| labels.cells() == 0 && type_rank(labels) == Some(0);
        let groups = match &options.group_by {
            Some(title) => named(&all, title)?,
            None => best(given).or_else(any_given).or_else(|| best(own)).or_else(|| own.iter().find(is_overfull)),
        };
        groups.map_or(Ok(()), refuse_overfull)?;
        let is_affordable = |donors: &&Labels| {
            let columns =
                groups.map_or(super::clusters::MOST * donors.names.len(), |groups| combinations(groups, donors));
            columns > groups.map_or(0, |groups| groups.names.len()) && columns * genes <= MOST_VALUES_UNASKED
        };
        let donors = match &options.replicate_by {
            Some(title) => named(&all, title)?,
            None if !finds_replicates || experiment.unit == PooledUnit::Sample => None,
            None => {
                let mut donors: Vec<_> = offered.iter().copied().filter(|labels| is_donor(labels)).collect();
                donors.sort_by_key(|labels| donor_rank(labels));
                donors.into_iter().find(is_affordable)
            }
        };

        donors.map_or(Ok(()), refuse_overfull)?;

        let mut titles: Vec<_> = offered.iter().map(|labels| labels.title.clone()).collect();
        titles.push(NO_COLUMN.to_owned());
        let title = |labels: Option<&'a Labels>| labels.map_or(NO_COLUMN, |labels| &labels.title);
        report.guess_among("group-by", title(groups), titles.clone());
        report.guess_among("replicate-by", title(donors), titles);
        let noun = experiment.unit.noun();
        let by_donor = donors.map_or(String::new(), |donors| format!(", with {} as replicates", quoted(&donors.title)));
        let by_group = groups.map_or("their likeness".to_owned(), |groups| quoted(&groups.title));
        report.info(NoticeKind::Pooled, format!("The {noun}s were pooled by {by_group}{by_donor}."));

        let is_dealt = *finds_replicates && experiment.unit == PooledUnit::Sample && options.replicate_by.is_none();
        let replicates = donors.cloned().or_else(|| groups.filter(|_| is_dealt).map(dealt));
        if is_dealt {
            let text = format!(
                "The table is too large to hold, so each group's samples are summed in up to {PARTS} parts, which \
                 serve as its replicates."
            );
            report.info(NoticeKind::Replicates, text);
        }
        Ok(Self { groups, replicates, offered: offered.into_iter().map(describe).collect() })
    }
}

fn refuse_overfull(labels: &Labels) -> Result<()> {
    if labels.cells() > 0 {
        return Ok(());
    }
    let cause = format!(
        "The column {} has more than {} different labels, which is Netkin's limit.",
        quoted(&labels.title),
        thousands(limits::LABELS)
    );
    Err(Error::new(cause, "Choose a column with fewer, or none to pool similar cells."))
}

fn named<'a>(columns: &[&'a Labels], title: &str) -> Result<Option<&'a Labels>> {
    let found = (columns.iter().find(|labels| labels.title == title))
        .or_else(|| columns.iter().find(|labels| labels.title.eq_ignore_ascii_case(title)));
    match found {
        Some(labels) => Ok(Some(labels)),
        None if title == NO_COLUMN => Ok(None),
        None => {
            let remedy = match columns {
                [] => "The file has no labels: give a file of them, or leave the choice out.".to_owned(),
                _ => format!("Choose among {}.", some_of(columns.iter().map(|labels| &labels.title), 20)),
            };
            let cause = format!("The column {} is missing, or holds {}.", quoted(title), no_labels());
            Err(Error::new(cause, remedy))
        }
    }
}

/// Labels sort the cells into several groups. Whole numbers with gaps between them were counted, as a cell's genes are.
pub fn could_group(labels: &Labels) -> bool {
    let count = labels.names.len();
    let largest =
        labels.names.iter().map(|name| name.parse::<usize>().ok()).try_fold(0, |most, own| Some(own?.max(most)));
    let are_counted =
        largest.is_some_and(|largest| largest > 2 * count) && !is_donor(labels) && type_rank(labels).is_none();
    count >= 2 && count * 2 <= labels.cells() && !are_counted
}

/// Cell types and donors behave alike, as labels that sort the cells, so here the title has to tell. Lower is likelier.
fn type_rank(labels: &Labels) -> Option<u8> {
    let (title, joined) = (&labels.title, words(&labels.title).concat());
    let is_identifier = has_word(title, &["id"]);
    Some(match () {
        () if ["celltype", "celltypes"].contains(&joined.as_str()) => 0,
        () if joined.contains("celltype") && !is_identifier => 1,
        () if joined.contains("annotation") || joined == "cellontologyclass" => 2,
        () if has_word(title, &["label", "labels", "subclass", "class"]) && !is_identifier => 3,
        () if ["cluster", "leiden", "louvain"].iter().any(|word| joined.contains(word)) || joined == "ident" => 4,
        () if ["type", "group", "tissue"].contains(&joined.as_str()) && labels.names.len() >= 4 => 5,
        () => return None,
    })
}

pub fn holds_cell_types(labels: &Labels) -> bool {
    could_group(labels) && type_rank(labels).is_some_and(|rank| rank <= 1)
}

fn donor_rank(labels: &Labels) -> Option<usize> {
    const TITLES: [&str; 10] =
        ["donor", "individual", "patient", "subject", "animal", "mouse", "replicate", "sample", "origident", "batch"];
    let joined = words(&labels.title).concat();
    let stem = ["id", "name"].iter().find_map(|ending| joined.strip_suffix(ending)).unwrap_or(&joined);
    TITLES.iter().position(|&title| title == stem)
}

pub fn is_donor(labels: &Labels) -> bool {
    donor_rank(labels).is_some()
}

fn combinations(groups: &Labels, donors: &Labels) -> usize {
    let pairs = (0..groups.cells()).filter_map(|cell| Some((groups.code(cell)?, donors.code(cell))));
    pairs.collect::<foldhash::HashSet<_>>().len()
}

fn dealt(groups: &Labels) -> Labels {
    let (mut parts, mut seen) = (Labels::new("part"), vec![0; groups.names.len() + 1]);
    for sample in 0..groups.cells() {
        let earlier = &mut seen[groups.code(sample).map_or(0, |code| code as usize + 1)];
        assert!(parts.push(&format!("part {}", *earlier % PARTS + 1)), "there are few parts");
        *earlier += 1;
    }
    parts
}

fn describe(labels: &Labels) -> LabelColumn {
    let count = |(label, cells): (&str, usize)| LabelCount { label: label.to_owned(), cells };
    let mut commonest: Vec<_> = labels.names.iter().zip(labels.counts()).map(count).collect();
    commonest.sort_by(|x, y| y.cells.cmp(&x.cells).then_with(|| x.label.cmp(&y.label)));
    commonest.truncate(SHOWN_LABELS);
    LabelColumn { title: labels.title.clone(), labels: labels.names.len(), commonest }
}

pub struct Groups {
    /// By group, and then by replicate.
    pub columns: Vec<PooledColumn>,
    /// Past the columns for a cell that is left out.
    pub column_of_cell: Vec<u32>,
}

impl Groups {
    pub fn by_labels(
        groups: &Labels,
        replicates: Option<&Labels>,
        is_of_organism: Option<&[bool]>,
        unit: PooledUnit,
        report: &mut Report,
    ) -> Result<Self> {
        let is_foreign = |cell: usize| is_of_organism.is_some_and(|is_of_organism| !is_of_organism[cell]);
        let key = |cell: usize| {
            let group =
                groups.label(cell).filter(|group| !group.eq_ignore_ascii_case("exclude") && !is_foreign(cell))?;
            Some((group, replicates.map(|replicates| replicates.label(cell).unwrap_or("unknown"))))
        };
        let mut sizes = BTreeMap::<_, usize>::new();
        (0..groups.cells()).filter_map(key).for_each(|key| *sizes.entry(key).or_default() += 1);
        let places: HashMap<_, u32> = sizes.keys().copied().zip(0..).collect();
        let column_of_cell = (0..groups.cells()).map(|cell| key(cell).map_or(u32::MAX, |key| places[&key])).collect();

        warn_of_twin_groups(groups.names.iter(), report);
        let pooled: usize = sizes.values().sum();
        if pooled == 0 {
            let cause = format!("No {} has a label in {}.", unit.noun(), quoted(&groups.title));
            return Err(Error::new(cause, "Choose another column."));
        }
        let into =
            format!("pooled into {}", counted(sizes.len(), if replicates.is_some() { "replicate" } else { "group" }));
        let foreign = (0..groups.cells()).filter(|&cell| is_foreign(cell)).count();
        let fates = [
            (pooled, into.as_str()),
            (foreign, "left out for being of another organism"),
            (groups.cells() - pooled - foreign, "left out for having no group"),
        ];
        report.account_for_filter(groups.cells(), unit.noun(), &fates);
        let column = |((group, replicate), cells): ((&str, Option<&str>), usize)| PooledColumn {
            group: group.to_owned(),
            replicate: replicate.map(str::to_owned),
            cells,
        };
        Ok(Self { columns: sizes.into_iter().map(column).collect(), column_of_cell })
    }
}
