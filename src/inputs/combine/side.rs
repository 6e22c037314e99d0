//! One data set's network, from its file, its name map and its sample sheet.

use super::Assembly;
use crate::inputs::prepare::{self, Genes, Oriented, Prepared, Samples};
use crate::inputs::sample_sheet;
use crate::notice::{Error, NoticeKind};
use crate::read::content::{Content, Graph, NameColumn, Pooling, Profiles};
use crate::read::header::has_word;
use crate::read::interner::Interner;
use crate::read::{File, Result};
use crate::settings::{DataSetId, Kind, OPTIONS, Role};

/// The roles that belong to one data set.
struct Roles {
    is_one_of_several: bool,
    network: Role,
    name_map: Role,
    sample_sheet: Role,
    labels: Role,
    other_network: Role,
}

impl<'a> Assembly<'a> {
    /// `None` if it has no file yet.
    pub fn side(&mut self, id: DataSetId) -> Result<Option<Prepared>> {
        let role = Role::Network(id);
        let roles = Roles {
            is_one_of_several: self.files.contains_key(&Role::Network(id.species.data_set(1))),
            network: role,
            name_map: Role::NameMap(id.species),
            sample_sheet: Role::SampleSheet(id),
            labels: Role::Labels(id),
            other_network: if id.species == DataSetId::A.species { Role::B } else { Role::A },
        };
        self.refuse_idle_pooling(&roles)?;
        match self.content(role) {
            Some(Content::Profiles(table)) => self.table(table, &roles).map(Some),
            Some(Content::Graph(graph)) => self.links(graph, &roles).map(Some),
            _ => Ok(None),
        }
    }

    fn refuse_idle_pooling(&mut self, roles: &Roles) -> Result<()> {
        let idle = match self.content(roles.network) {
            None | Some(Content::Profiles(Profiles { pooling: Some(_), .. })) => return Ok(()),
            _ if self.content(roles.labels).is_some() => "A file of labels",
            _ if self.settings.reading.of(roles.network).min_cells.is_some() => "min-cells",
            _ => return Ok(()),
        };
        let refusal = Error::new(format!("{idle} is given, but this file is not pooled from cells."), "Leave it out.");
        self.on(roles.network, |_, _| Err(refusal))
    }

    fn links(&mut self, graph: &Graph, roles: &Roles) -> Result<Prepared> {
        let (has_sheet, directed) = (self.content(roles.sample_sheet).is_some(), self.settings.directed);
        let genes = self.genes(&graph.nodes, roles)?.unwrap_or_else(|| Genes::new(&graph.nodes));
        self.on(roles.network, |options, report| {
            let idle =
                OPTIONS.iter().find(|option| option.kinds == [Kind::Expression] && options.get(option.name).is_some());
            if let Some(idle) = idle.map(|option| option.name).or(has_sheet.then_some("A sample sheet")) {
                return Err(Error::new(
                    format!("{idle} is given, but this is a network, not an expression table."),
                    "Leave it out.",
                ));
            }
            Ok(prepare::links(graph, &genes, directed, report))
        })
    }

    fn table(&mut self, table: &Profiles, roles: &Roles) -> Result<Prepared> {
        let sought = self.sought_names(roles);
        let oriented = self.on(roles.network, |options, report| Oriented::new(table, &sought, options, report))?;
        let genes = match self.genes(&oriented.names, roles)? {
            Some(genes) => genes,
            None => self.on(roles.network, |_, report| Ok(oriented.genes(&sought, report)))?,
        };
        let pooling = table.pooling.as_deref();
        // Without a file of labels, the sheet served as one.
        let is_sheet_spent =
            pooling.is_some_and(|pooling| pooling.has_labels_file) && self.content(roles.labels).is_none();
        let groups = match self.content(roles.sample_sheet) {
            Some(Content::SampleSheet(sheet)) if !is_sheet_spent => {
                let others = self.other_tables(roles.network);
                let group =
                    |options: &_, report: &mut _| sample_sheet::groups(sheet, &oriented, &others, options, report);
                Some(self.on(roles.sample_sheet, group)?)
            }
            _ => pooling.and_then(Pooling::groups),
        };
        self.on(roles.network, |options, report| {
            let samples = Samples::new(&oriented, groups.as_deref(), options, report)?;
            prepare::expression(&oriented, &genes, samples, options, report)
        })
    }

    fn other_tables(&self, own: Role) -> Vec<(DataSetId, &'a Profiles)> {
        let table = |(role, file): (&Role, &'a File)| match (*role, &file.content) {
            (Role::Network(id), Content::Profiles(table)) if *role != own => Some((id, table)),
            _ => None,
        };
        self.files.iter().filter_map(table).collect()
    }

    fn name_map(&self, roles: &Roles) -> Option<&'a [NameColumn]> {
        if let Some(Content::NameMap(columns)) = self.content(roles.name_map) { Some(columns) } else { None }
    }

    /// `None` without a name map. Of a species' several data sets, some may need none.
    fn genes<'n>(&mut self, names: &'n Interner, roles: &Roles) -> Result<Option<Genes<'n>>>
    where
        'a: 'n,
    {
        let Some(columns) = self.name_map(roles) else { return Ok(None) };
        if roles.is_one_of_several && Genes::key_column(names, columns).is_none() {
            let text = "The species' name map knows few of these names, so they stay as they are.";
            self.reports.entry(roles.network).or_default().info(NoticeKind::Coverage, text);
            return Ok(None);
        }
        self.on(roles.name_map, |options, report| Genes::from_map(names, columns, options, report)).map(Some)
    }

    /// The names that other files would find a table's genes by.
    fn sought_names(&self, roles: &Roles) -> Vec<&'a Interner> {
        let of_columns = |columns: &'a [NameColumn]| columns.iter().map(|column| &column.names).collect();
        // A sheet that is given as orthologs would have the table turned, so that its samples pass for genes.
        let names_samples = |title: &String| has_word(title, &["sample", "run"]);
        let is_sheet =
            |list: &&Content| matches!(list, Content::Pairs(pairs) if pairs.titles.iter().any(names_samples));
        let list = self.content(Role::Similarity).filter(|list| !is_sheet(list));
        match (self.name_map(roles), list, self.content(roles.other_network)) {
            (Some(columns), ..) => of_columns(columns),
            (_, Some(Content::Pairs(pairs)), _) => of_columns(&pairs.names),
            (.., Some(Content::Profiles(other))) if self.settings.reading.pair_equal_names => {
                of_columns(&other.text_columns)
            }
            (.., Some(Content::Graph(other))) if self.settings.reading.pair_equal_names => vec![&other.nodes],
            _ => Vec::new(),
        }
    }
}
