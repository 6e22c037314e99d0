//! Dense and compressed sparse matrices, a block at a time.

use super::{Array, Node, damaged, malformed};
use crate::cells::experiment::{Axis, CellMatrix, Run, Visit};
use crate::notice::counted;
use crate::read::Result;
use crate::read::report::quoted;

/// What the names say of a matrix's size.
#[derive(Clone, Copy)]
pub struct Size {
    pub cells: usize,
    pub genes: usize,
}

impl Size {
    fn along(self, axis: Axis) -> u64 {
        (if axis == Axis::Cells { self.cells } else { self.genes }) as u64
    }

    pub fn mismatch(self, matrix: &str) -> crate::notice::Error {
        let (cells, genes) = (counted(self.cells, "cell"), counted(self.genes, "gene"));
        malformed(format!("{} is not a matrix of the {cells} and {genes} that are named", quoted(matrix)))
    }
}

pub struct Dense {
    values: Array,
    rows_are: Axis,
}

impl Dense {
    pub fn new(values: Array, rows_are: Axis, size: Size) -> Result<Self> {
        if values.shape != [size.along(rows_are), size.along(rows_are.other())] {
            return Err(size.mismatch(&values.name));
        }
        Ok(Self { values, rows_are })
    }
}

impl CellMatrix for Dense {
    /// Goes by tiles of whole chunks.
    fn stream(&mut self, visit: Visit) -> Result<()> {
        const TILE: u64 = 1 << 20;
        let Array { shape, chunk, .. } = &self.values;
        let (rows, columns) = (shape[0], shape[1]);
        let width = ((TILE / chunk[0] / chunk[1]).max(1) * chunk[1]).min(columns.max(1));
        let height = (TILE / width / chunk[0]).max(1) * chunk[0];
        let places: Vec<_> = (0..columns as u32).collect();
        for top in (0..rows).step_by(height as usize) {
            for left in (0..columns).step_by(width as usize) {
                let size = [height.min(rows - top), width.min(columns - left)];
                let tile = self.values.numbers(&[top, left], &size)?;
                let done = (top * columns + left * size[0]) as f64 / (rows * columns) as f64;
                let places = &places[left as usize..][..size[1] as usize];
                for (values, line) in tile.chunks_exact(places.len()).zip(top as usize..) {
                    if visit(Run { axis: self.rows_are, line, places, values }, done).is_break() {
                        return Ok(());
                    }
                }
            }
        }
        Ok(())
    }
}

/// In SciPy's layout: `indptr` says where each line starts in `indices` and `data`.
pub struct Sparse {
    node: Node,
    name: String,
    lines_are: Axis,
    size: Size,
}

impl Sparse {
    pub fn new(node: Node, name: &str, lines_are: Axis, size: Size) -> Result<Self> {
        if node.numeric_array("indptr")?.len()? != size.along(lines_are) + 1 {
            return Err(size.mismatch(name));
        }
        Ok(Self { node, name: name.to_owned(), lines_are, size })
    }
}

impl CellMatrix for Sparse {
    fn non_zeros(&mut self) -> Result<u64> {
        self.node.numeric_array("data")?.len()
    }

    fn stream(&mut self, visit: Visit) -> Result<()> {
        let (data, indices) = (self.node.numeric_array("data")?, self.node.numeric_array("indices")?);
        let starts = self.node.numeric_array("indptr")?.dataset.read_u64().map_err(damaged)?;
        let (stored, breadth) = (starts.last().copied().unwrap_or(0), self.size.along(self.lines_are.other()));
        if starts.first() != Some(&0)
            || !starts.is_sorted()
            || stored > data.len()?.min(indices.len()?)
            || stored > self.size.cells as u64 * self.size.genes as u64 * 2
        {
            return Err(malformed(format!("the lines of {} do not fit its values", quoted(&self.name))));
        }
        let mut line = 0;
        for (start, length) in data.blocks()?.take_while(|&(start, _)| start < stored) {
            let length = length.min(stored - start);
            let values = data.numbers(&[start], &[length])?;
            let places = read_places(&indices, start, length)?;
            let is_whole = [values.len(), places.len()] == [length as usize; 2];
            if !is_whole || u64::from(places.iter().fold(0, |most, &place| place.max(most))) >= breadth {
                return Err(self.size.mismatch(&self.name));
            }
            let mut from = 0;
            while from < values.len() {
                while starts[line + 1] <= start + from as u64 {
                    line += 1;
                }
                let to = (starts[line + 1] - start).min(length) as usize;
                let run = Run { axis: self.lines_are, line, places: &places[from..to], values: &values[from..to] };
                if visit(run, start as f64 / stored as f64).is_break() {
                    return Ok(());
                }
                from = to;
            }
        }
        Ok(())
    }
}

/// A place that is negative or too large for its type becomes one that no matrix has.
fn read_places(indices: &Array, start: u64, length: u64) -> Result<Vec<u32>> {
    let dataset = &indices.dataset;
    Ok(if indices.element_bytes <= 4 {
        dataset.read_i32_rows(start, length).map_err(damaged)?.into_iter().map(i32::cast_unsigned).collect()
    } else {
        let wide = dataset.read_i64_rows(start, length).map_err(damaged)?;
        wide.into_iter().map(|place| u32::try_from(place).unwrap_or(u32::MAX)).collect()
    })
}
