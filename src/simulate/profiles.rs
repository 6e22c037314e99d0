//! Link dynamics in expression tables: each gene's regulation drifts, and is replaced in some samples.

use super::genes::{COPY_DIVERGENCE, Lineage, Role};
use super::{Evolution, diffuse};
use crate::data::{Expression, Names};
use crate::kernel::{Matrix, product_transposed};
use crate::random::Random;

const GENES_PER_MODULE: usize = 25;

/// A gene's expression on a log scale: `level + spread · shape`, where `level` and `shape` are standard normal.
#[derive(Clone)]
struct Profile {
    module: usize,
    level: f64,
    spread: f64,
    shape: Vec<f64>,
}

pub fn module_count(genes: usize) -> usize {
    genes.div_ceil(GENES_PER_MODULE)
}

/// The two tables, and the module of each of the ancestor's roles.
pub fn evolve(
    evolution: &Evolution,
    lineages: [&Lineage; 2],
    random: &mut Random,
) -> ([Expression; 2], Vec<Option<usize>>) {
    let modules = Matrix::from_fn(module_count(evolution.genes), evolution.samples, |_, _| random.normal());
    let ancestor: Vec<Profile> = (0..evolution.genes).map(|_| new_profile(&modules, random)).collect();
    let tables =
        [(lineages[0], "A", evolution.dissolved), (lineages[1], "b", 0)].map(|(lineage, prefix, dissolved)| {
            let mut values = Vec::new();
            for gene in &lineage.genes {
                let profile = match gene.role {
                    Role::Inherited(role) => ancestor[role].clone(),
                    Role::Copy(role) => changed(ancestor[role].clone(), COPY_DIVERGENCE, 0.0, random),
                    Role::New => new_profile(&modules, random),
                };
                let turnover = if profile.module < dissolved { 1.0 } else { evolution.turnover };
                let Profile { level, spread, shape, .. } = changed(profile, turnover, evolution.diffusion, random);
                values.extend(shape.iter().map(|shape| (8.0 + 1.2 * level + spread * shape) as f32));
            }
            let values = Matrix::from_values(lineage.genes.len(), evolution.samples, values);
            Expression::new(lineage.names(prefix), numbered("tissue", evolution.samples), values)
        });
    (tables, ancestor.iter().map(|profile| Some(profile.module)).collect())
}

/// One species in which each gene follows its own mixture of some regulatory programmes, plus noise. Its links then tell
/// it from all others, which those of genes in one module do not.
pub fn mixtures(genes: usize, samples: usize, seed: u64) -> Expression {
    const PROGRAMMES: usize = 30;
    const NOISE: f64 = 0.3;
    let mut random = Random::new(seed, "mixtures");
    let [mixtures, activities] =
        [genes, samples].map(|rows| Matrix::from_fn(rows, PROGRAMMES, |_, _| random.normal() as f32));
    let mut values = product_transposed(&mixtures, &activities);
    for value in values.values_mut() {
        *value = (8.0 + diffuse(f64::from(*value) / (PROGRAMMES as f64).sqrt(), NOISE, &mut random)) as f32;
    }
    Expression::new(Names::new(numbered("gene", genes)), numbered("tissue", samples), values)
}

fn numbered(noun: &str, count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("{noun}_{number}")).collect()
}

/// A gene follows one module, closely or loosely, and one in five runs against it.
fn new_profile(modules: &Matrix<f64>, random: &mut Random) -> Profile {
    let module = random.below(modules.rows());
    let (own_share, sign) = (0.1 + 0.8 * random.uniform(), if random.chance(0.2) { -1.0 } else { 1.0 });
    let shape = modules.row(module).iter().map(|&value| diffuse(sign * value, own_share, random)).collect();
    Profile { module, level: random.normal(), spread: 0.5 + random.uniform(), shape }
}

fn changed(mut profile: Profile, turnover: f64, diffusion: f64, random: &mut Random) -> Profile {
    for value in profile.shape.iter_mut().chain([&mut profile.level]) {
        *value = diffuse(*value, if random.chance(turnover) { 1.0 } else { diffusion }, random);
    }
    profile
}
