//! A record, with what has been worked out from it so far.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::io::{Cursor, Read};
use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;

use super::findings_cache::{FindingsCache, made};
use super::model_cache::ModelCache;
use super::{Plan, run};
use crate::analysis::families::{JudgedFamily, families};
use crate::analysis::self_check::self_check;
use crate::analysis::{self, ClusterRule, Clusters, Functions};
use crate::data::Pair;
use crate::notice::Error;
use crate::on_demand::on_demand;
use crate::present::export::{self, Export, Report};
use crate::present::map::AlignmentMap;
use crate::progress::Pace;
use crate::read::Source;
use crate::read::{self, Original, PROTEIN_HITS_NAME};
use crate::record::{Comparison, Record, ScoredPair, SelfCheck, Shifts, Stability};
use crate::settings::{FileOptions, Role, SpeciesId};
use crate::store::{self, Contents, InputFile, Opened};

pub struct Study {
    pub record: Record,
    /// The files that it was made from.
    files: Vec<Original>,
    model: Rc<ModelCache>,
    pub findings_cache: FindingsCache,
    families: OnceCell<Vec<JudgedFamily>>,
    clusters: RefCell<BTreeMap<ClusterRule, Arc<Clusters>>>,
    map: OnceCell<Arc<AlignmentMap>>,
    /// Before the self-check, and after it.
    functions: [OnceCell<Functions>; 2],
}

pub struct OpenedStudy {
    pub study: Study,
    /// What the user called each species.
    pub names: Vec<String>,
    pub files: Vec<InputFile>,
}

impl Study {
    pub(super) fn new(record: Record, files: Vec<Original>, model: ModelCache, findings_cache: FindingsCache) -> Self {
        Self {
            record,
            files,
            model: Rc::new(model),
            findings_cache,
            clusters: RefCell::default(),
            families: OnceCell::new(),
            map: OnceCell::new(),
            functions: Default::default(),
        }
    }

    /// Opens a project of any format version.
    pub async fn open(mut project: impl Source, pace: &Pace) -> Result<OpenedStudy, Error> {
        let project = &mut project;
        let opening =
            on_demand!(opening, async |project: &'a mut dyn Source, pace: &'a Pace| -> Result<Opened, Error> {
                store::open(project, pace).await
            })?;
        let Opened { record, names, files, model } = opening.await?;
        let study = Self::new(
            record,
            files.iter().map(InputFile::original).collect(),
            ModelCache::of_project(model),
            FindingsCache::default(),
        );
        Ok(OpenedStudy { study, names, files })
    }

    /// Here and below, `names` has one for each species.
    pub async fn save(&self, names: &[String], pace: &Pace) -> Result<Vec<u8>, Error> {
        let study = self;
        on_demand!(saving, async |study: &'a Study, names: &'a [String], pace: &'a Pace| -> Result<Vec<u8>, Error> {
            let model = study.model.pack();
            store::save(Contents { record: &study.record, names, files: &study.files, model: model.as_ref() }, pace)
                .await
        })?
        .await
    }

    /// What it takes, besides the files, to make it again.
    pub fn plan(&self, names: Vec<String>) -> Plan {
        let Record { settings, provenance, .. } = &self.record;
        Plan { settings: settings.clone(), names, aligns_all_pairs: false, example: provenance.example.clone() }
    }

    /// The study with any two of its species compared in full, in place of the last two.
    pub async fn with_pair(&self, pair: [SpeciesId; 2], pace: &Pace) -> Result<Self, Error> {
        self.check_that_data_are_held()?;
        let cache = self.findings_cache.for_other_pair();
        let (record, model) = run::with_pair(&self.record, &cache, pair, pace).await?;
        Ok(Self::new(record, self.files.clone(), model, cache))
    }

    /// The study that a run would give with `sample_pairs`, a file's name and bytes, in place of this one's. No gene is
    /// aligned again.
    pub async fn rematched(
        &self,
        sample_pairs: Option<(&str, Vec<u8>)>,
        names: &[String],
        pace: &Pace,
    ) -> Result<Self, Error> {
        self.check_that_data_are_held()?;
        let (role, mut record, mut files) = (Role::SamplePairs, self.record.clone(), self.files.clone());
        let former = files.iter().position(|file| file.role == role).map(|place| files.remove(place).name);
        record.notices.retain(|notice| former.is_none() || notice.file != former);
        record.settings.reading.replace(role, FileOptions::default());
        let inputs = Arc::make_mut(&mut record.inputs);
        inputs.corrections.clear();
        if let Some((name, bytes)) = sample_pairs {
            let file = read::read(name, Cursor::new(&bytes), Some(role), &FileOptions::default(), &mut |_, _| {
                ControlFlow::Continue(())
            })?;
            inputs.corrections = file.corrections(inputs, names)?;
            record.notices.extend(file.description.notices);
            files.push(Original::new(role, name.to_owned(), Box::new(Cursor::new(bytes))));
        }
        let cache = self.findings_cache.for_other_matches();
        run::match_again(&mut record, &cache, names, pace).await;
        Ok(Self {
            model: Rc::clone(&self.model),
            clusters: self.clusters.clone(),
            map: self.map.clone(),
            ..Self::new(record, files, ModelCache::default(), cache)
        })
    }

    /// A project of format 2 with three or more species has their levels, but not their data.
    fn check_that_data_are_held(&self) -> Result<(), Error> {
        if self.record.inputs.species.iter().all(|species| !species.genes.is_empty()) {
            return Ok(());
        }
        let cause = format!(
            "Netkin {} found this result, and kept too little to go on from it.",
            self.record.provenance.netkin_version
        );
        Err(Error::new(cause, "Run the comparison again first. This result stays among your earlier work."))
    }

    /// # Panics
    /// Unless two species are aligned, as in all that follows about them.
    pub fn comparison(&self) -> &Comparison {
        self.record.comparison.as_ref().expect("two species are aligned")
    }

    /// Scores each of `pairs` as if it were aligned. Only a pair that the record lacks needs the model.
    pub async fn what_if(&self, pairs: &[Pair], pace: &Pace) -> Vec<ScoredPair> {
        let comparison = self.comparison();
        match pairs.iter().map(|&pair| comparison.scored(pair)).collect() {
            Some(recorded) => recorded,
            None => {
                let fitted = self.model.get(comparison, &pace.part(0.0, 0.9)).await;
                analysis::what_if(comparison, fitted, pairs, &pace.part(0.9, 1.0)).await
            }
        }
    }

    /// Whether the project lacked the run's model, so that [`Study::what_if`] has to fit another.
    pub fn is_refitted(&self) -> bool {
        self.model.is_refitted()
    }

    pub async fn clusters(&self, rule: ClusterRule, pace: &Pace) -> Arc<Clusters> {
        let known = || self.clusters.borrow().get(&rule).cloned();
        if known().is_none() {
            // Work that was begun earlier may be finding the same clusters, and is let finish first.
            pace.pause(0, 1).await;
        }
        if let Some(clusters) = known() {
            return clusters;
        }
        // A project keeps the modules of its run, and release 0.1 sought them among the aligned pairs alone.
        let pairs = match self.record.provenance.netkin_version.starts_with("0.1.") {
            true => self.comparison().pairs.clone(),
            false => analysis::pairs_for_modules(self.comparison()),
        };
        let clusters = Arc::new(Clusters::find(self.comparison(), pairs, rule, pace).await);
        self.clusters.borrow_mut().insert(rule, Arc::clone(&clusters));
        clusters
    }

    pub async fn map(&self, pace: &Pace) -> Arc<AlignmentMap> {
        Arc::clone(made(&self.map, pace, async { Arc::new(AlignmentMap::of(self.comparison(), pace).await) }).await)
    }

    pub fn families(&self) -> &[JudgedFamily] {
        self.families.get_or_init(|| families(self.comparison(), self.record.findings.as_deref()))
    }

    pub async fn functions(&self, pace: &Pace) -> &Functions {
        let comparison = self.comparison();
        let known = &self.functions[usize::from(comparison.self_check.get().is_some())];
        if let Some(functions) = known.get() {
            return functions;
        }
        let found = analysis::functions(comparison, &pace.stage("Suggesting functions", 0.0, 1.0)).await;
        known.get_or_init(|| found)
    }

    /// It becomes a part of the record.
    pub async fn stability(&self, pace: &Pace) -> Result<Stability, Error> {
        let comparison = self.comparison();
        if let Some(&known) = comparison.stability.get() {
            return Ok(known);
        }
        let found = analysis::stability(comparison, pace).await?;
        Ok(*comparison.stability.get_or_init(|| found))
    }

    /// It becomes a part of the record. `None` if too few pairs are listed.
    pub async fn self_check(&self, pace: &Pace) -> Option<&SelfCheck> {
        let comparison = self.comparison();
        if comparison.self_check.get().is_none() {
            _ = comparison.self_check.set(self_check(comparison, pace).await?);
        }
        comparison.self_check.get()
    }

    /// The names of its files, without the report's figures.
    pub fn file_names(&self) -> Vec<&'static str> {
        let results = export::result_names(&self.record).chain(self.hits_file().map(|_| PROTEIN_HITS_NAME));
        results.chain(export::report_names(&self.record)).chain([store::FILE_NAME]).collect()
    }

    fn hits_file(&self) -> Option<&Original> {
        let has_proteins = self.files.iter().any(|file| matches!(file.role, Role::Proteins(_)));
        self.files.iter().find(|file| has_proteins && file.role == Role::Similarity)
    }

    /// The file of hits, if proteins were searched.
    pub fn protein_hits(&self) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        self.hits_file()?.source().read_to_end(&mut bytes).ok().map(|_| bytes)
    }

    /// One of [`Study::file_names`]. `rule` is for the files that hold clusters.
    pub async fn file(&self, name: &str, names: &[String], rule: ClusterRule, pace: &Pace) -> Result<Vec<u8>, Error> {
        if name == store::FILE_NAME {
            return self.save(names, pace).await;
        }
        let bytes = if name == PROTEIN_HITS_NAME {
            self.protein_hits()
        } else if export::report_names(&self.record).any(|known| known == name) {
            let study = self;
            on_demand!(report, async |study: &'a Study,
                                      name: &'a str,
                                      names: &'a [String],
                                      rule: ClusterRule,
                                      pace: &'a Pace|
                   -> Option<Vec<u8>> {
                study.report(names, rule, &pace.nth(0, 2)).await.file(name, &pace.nth(1, 2)).await
            })?
            .await
        } else {
            Export { record: &self.record, names }.file(name)
        };
        bytes.ok_or_else(|| Error::new(format!("This result has no {name}."), "Choose another file."))
    }

    /// The report's files, its figures included.
    pub async fn report_files(&self, names: &[String], pace: &Pace) -> Vec<(String, Vec<u8>)> {
        let (rule, preparing) = (ClusterRule::default(), pace.nth(0, 2));
        if let Some(comparison) = self.record.comparison.as_deref().filter(|_| self.map.get().is_none()) {
            let map = async |pace: &Pace| Arc::new(AlignmentMap::of(comparison, pace).await);
            _ = self.map.set(preparing.both(map, async |pace| self.clusters(rule, pace).await).await.0);
        }
        self.report(names, rule, &preparing).await.files(&pace.nth(1, 2)).await
    }

    async fn report<'a>(&'a self, names: &'a [String], rule: ClusterRule, pace: &Pace) -> Report<'a> {
        let (export, findings) = (Export { record: &self.record, names }, self.record.findings.as_deref());
        let model = match findings.filter(|_| self.record.shifts().is_some_and(Shifts::are_current)) {
            Some(findings) => Some(self.findings_cache.model_and_rates(findings, &pace.still()).await),
            None => None,
        };
        let model_of_tree = self.findings_cache.model_and_rates_of_tree(&self.record, &pace.still()).await;
        match self.record.comparison {
            Some(_) => {
                let (map, clusters) = (self.map(&pace.nth(0, 3)).await, self.clusters(rule, &pace.nth(1, 3)).await);
                Report {
                    export,
                    model,
                    model_of_tree,
                    map: Some(map),
                    clusters: Some(clusters),
                    functions: Some(self.functions(&pace.nth(2, 3)).await),
                }
            }
            None => Report { export, model, model_of_tree, map: None, clusters: None, functions: None },
        }
    }
}
