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

impl<'a> Assembly<'a> {
    /// `None` if it has no file yet.
    pub fn side(&mut self, id: DataSetId) -> Result<Option<Prepared>> {
        self.refuse_idle_pooling(id)?;
        match self.content(Role::Network(id)) {
            Some(Content::Profiles(table)) => self.table(table, id).map(Some),
            Some(Content::Graph(graph)) => self.links(graph, id).map(Some),
            _ => Ok(None),
        }
    }

    fn refuse_idle_pooling(&mut self, id: DataSetId) -> Result<()> {
        let idle = match self.content(Role::Network(id)) {
            None | Some(Content::Profiles(Profiles { pooling: Some(_), .. })) => return Ok(()),
            _ if self.content(Role::Labels(id)).is_some() => "A file of labels",
            _ if self.settings.reading.of(Role::Network(id)).min_cells.is_some() => "min-cells",
            _ => return Ok(()),
        };
        let refusal = Error::new(format!("{idle} is given, but this file is not pooled from cells."), "Leave it out.");
        self.on(Role::Network(id), |_, _| Err(refusal))
    }

    fn links(&mut self, graph: &Graph, id: DataSetId) -> Result<Prepared> {
        let (has_sheet, directed) = (self.content(Role::SampleSheet(id)).is_some(), self.settings.directed);
        let genes = match (self.genes(&graph.nodes, id)?, self.content(Role::Annotations(id.species))) {
            (Some(genes), _) => genes,
            (None, Some(Content::Terms(terms))) => Genes::with_symbols_of(&graph.nodes, terms),
            (None, _) => Genes::new(&graph.nodes),
        };
        self.on(Role::Network(id), |options, report| {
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

    fn table(&mut self, table: &Profiles, id: DataSetId) -> Result<Prepared> {
        let sought = self.sought_names(id);
        let oriented = self.on(Role::Network(id), |options, report| Oriented::new(table, &sought, options, report))?;
        let genes = match self.genes(&oriented.names, id)? {
            Some(genes) => genes,
            None => self.on(Role::Network(id), |_, report| Ok(oriented.genes(&sought, report)))?,
        };
        let pooling = table.pooling.as_deref();
        // Without a file of labels, the sheet served as one.
        let is_sheet_spent =
            pooling.is_some_and(|pooling| pooling.has_labels_file) && self.content(Role::Labels(id)).is_none();
        let groups = match self.content(Role::SampleSheet(id)) {
            Some(Content::SampleSheet(sheet)) if !is_sheet_spent => {
                let others = self.other_tables(id);
                let group =
                    |options: &_, report: &mut _| sample_sheet::groups(sheet, &oriented, &others, options, report);
                Some(self.on(Role::SampleSheet(id), group)?)
            }
            _ => pooling.and_then(Pooling::groups),
        };
        self.on(Role::Network(id), |options, report| {
            let samples = Samples::new(&oriented, groups.as_deref(), options, report)?;
            prepare::expression(&oriented, &genes, samples, options, report)
        })
    }

    fn other_tables(&self, except: DataSetId) -> Vec<(DataSetId, &'a Profiles)> {
        let table = |(role, file): (&Role, &'a File)| match (*role, &file.content) {
            (Role::Network(id), Content::Profiles(table)) if id != except => Some((id, table)),
            _ => None,
        };
        self.files.iter().filter_map(table).collect()
    }

    fn name_map(&self, id: DataSetId) -> Option<&'a [NameColumn]> {
        if let Some(Content::NameMap(columns)) = self.content(Role::NameMap(id.species)) { Some(columns) } else { None }
    }

    /// `None` without a name map. Of a species' several data sets, some may need none.
    fn genes<'n>(&mut self, names: &'n Interner, id: DataSetId) -> Result<Option<Genes<'n>>>
    where
        'a: 'n,
    {
        let Some(columns) = self.name_map(id) else { return Ok(None) };
        let key = Genes::key_column(names, columns);
        if key.is_none() && self.files.contains_key(&Role::Network(id.species.data_set(1))) {
            let text = "The species' name map knows few of these names, so they stay as they are.";
            self.reports.entry(Role::Network(id)).or_default().info(NoticeKind::Coverage, text);
            return Ok(None);
        }
        self.on(Role::NameMap(id.species), |options, report| Genes::from_map(names, columns, key, options, report))
            .map(Some)
    }

    /// The names that other files would find a table's genes by.
    fn sought_names(&self, id: DataSetId) -> Vec<&'a Interner> {
        let of_columns = |columns: &'a [NameColumn]| columns.iter().map(|column| &column.names).collect();
        // A sheet that is given as orthologs would have the table turned, so that its samples pass for genes.
        // `File::resembles` cannot tell: a list with few distinct partners looks like a sheet too.
        let names_samples = |title: &String| has_word(title, &["sample", "run"]);
        let is_sheet =
            |list: &&Content| matches!(list, Content::Pairs(pairs) if pairs.titles.iter().any(names_samples));
        let list = self.content(Role::Similarity).filter(|list| !is_sheet(list));
        // The hits have the table's own names, so that beside proteins they would only echo the choice.
        let list = self.content(Role::Proteins(id.species)).or(list);
        let other = if id.species == DataSetId::A.species { Role::B } else { Role::A };
        match (self.name_map(id), list, self.content(other)) {
            (Some(columns), ..) => of_columns(columns),
            (_, Some(Content::Proteins(titles)), _) => of_columns(&titles.names),
            (_, Some(Content::Pairs(pairs)), _) => {
                let identifiers = pairs.known_genes.iter().map(|genes| &genes.identifiers);
                pairs.names.iter().chain(identifiers).map(|column| &column.names).collect()
            }
            (.., Some(Content::Profiles(other))) if self.settings.reading.pair_equal_names => {
                of_columns(&other.text_columns)
            }
            (.., Some(Content::Graph(other))) if self.settings.reading.pair_equal_names => vec![&other.nodes],
            _ => Vec::new(),
        }
    }
}
