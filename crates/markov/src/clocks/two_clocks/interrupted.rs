//! A region in which a clock is paused or resumed while the other is alive.
//!
//! Both remaining times then vary apart, so their joint density is followed on pairs of cells. A running clock carries
//! it downwards, by the discontinuous Galerkin method with upwind fluxes (Reed and Hill, 1973).

use nalgebra::DMatrix;
use relitab_base::vector::{dot, largest};

use super::blocks::{Node, Totals};
use super::epochs::{Epochs, Move, Survivors};
use super::mesh::{Cell, Meshes};

/// The masses of one state on a pair of cells, one for each live clock. That of the first clock changes slowest.
pub struct CellPair<'a> {
    pub epochs: &'a Epochs,
    pub meshes: &'a Meshes,
    pub state: usize,
    pub cells: [usize; 2],
}

impl CellPair<'_> {
    fn cell(&self, clock: usize, index: usize) -> &Cell {
        &self.meshes.of_laws[self.epochs.alive[self.state][clock].law].cells[index]
    }

    fn own_cell(&self, clock: usize) -> &Cell {
        self.cell(clock, self.cells[clock])
    }

    /// The rates to other masses.
    pub fn steps(&self) -> Vec<(Node, DMatrix<f64>)> {
        let (mut steps, alive) = (Vec::new(), &self.epochs.alive[self.state]);
        for clock in (0..2).filter(|clock| alive[*clock].position.is_some()) {
            steps.push((Node::Pair(self.state, self.cells), self.acting_on(clock, &within(self.own_cell(clock)))));
            if let Some(lower) = self.cells[clock].checked_sub(1) {
                let (basis, mut cells) = (self.cell(clock, lower).basis, self.cells);
                let entering = DMatrix::from_column_slice(basis.len(), 1, &basis.at(1.0)[..basis.len()]);
                cells[clock] = lower;
                steps.push((
                    Node::Pair(self.state, cells),
                    self.acting_on(clock, &(entering * outflow(self.own_cell(clock)))),
                ));
            }
        }

        for Move { target, weight, fired, survivors } in self.epochs.moves(self.state) {
            if fired.is_some_and(|clock| self.cells[clock] > 0) {
                continue;
            }
            let factor = |clock: usize| {
                let (cell, size) = (self.own_cell(clock), self.meshes.of_laws[alive[clock].law].size());
                match survivors {
                    _ if fired == Some(clock) => outflow(cell),
                    Survivors::Both => DMatrix::identity(cell.basis.len(), cell.basis.len()),
                    Survivors::One { before, .. } if before == clock => {
                        DMatrix::from_fn(size, cell.basis.len(), |mass, node| f64::from(mass == cell.first + node))
                    }
                    Survivors::One { .. } | Survivors::None => DMatrix::repeat(1, cell.basis.len(), 1.0),
                }
            };
            let node = match survivors {
                Survivors::Both => Node::Pair(target, self.cells),
                Survivors::One { after, .. } => Node::Old(target, after),
                Survivors::None => Node::Fresh(target),
            };
            steps.push((node, factor(0).kronecker(&factor(1)) * weight));
        }
        steps
    }

    /// A map of one clock's masses, as a map of the pair's.
    fn acting_on(&self, clock: usize, map: &DMatrix<f64>) -> DMatrix<f64> {
        let others = self.own_cell(1 - clock).basis.len();
        let identity = DMatrix::identity(others, others);
        if clock == 0 { map.kronecker(&identity) } else { identity.kronecker(map) }
    }

    /// Adds the time and the firings, from the time that is spent at each mass.
    pub fn add_totals(&self, times: &[f64], totals: &mut Totals) {
        totals.times[self.state] += times.iter().sum::<f64>();
        for (clock, live) in
            self.epochs.alive[self.state].iter().enumerate().filter(|(clock, _)| self.cells[*clock] == 0)
        {
            let rates = self.acting_on(clock, &outflow(self.own_cell(clock))).row_sum();
            live.position.into_iter().for_each(|position| totals.firings[position] += dot(rates.as_slice(), times));
        }
    }
}

/// The rate at which a unit mass at each node leaves a cell, which is its density at the lower edge.
fn outflow(cell: &Cell) -> DMatrix<f64> {
    DMatrix::from_row_slice(1, cell.basis.len(), &cell.basis.densities_at(0.0)[..cell.basis.len()]) / cell.width()
}

/// The rates between the nodes of a cell.
fn within(cell: &Cell) -> DMatrix<f64> {
    let (basis, leaving, at_the_edge) = (cell.basis, outflow(cell), cell.basis.at(0.0));
    DMatrix::from_fn(basis.len(), basis.len(), |to, from| {
        -basis.slope(to, from) / cell.width() - leaving[from] * at_the_edge[to]
    })
}

/// The weights from the masses of an old clock to the pairs of cells, when the other clock starts with the masses
/// `drawn`. Pairs whose probability must be below `neglected` are left out.
pub fn entries(
    epochs: &Epochs,
    meshes: &Meshes,
    (state, old): (usize, usize),
    drawn: &[f64],
    neglected: f64,
) -> Vec<(Node, DMatrix<f64>)> {
    let [old_law, new_law] = [old, 1 - old].map(|clock| epochs.alive[state][clock].law);
    let (old_mesh, mut entries) = (&meshes.of_laws[old_law], Vec::new());
    for (old_index, old_cell) in old_mesh.cells.iter().enumerate() {
        let mut of_the_old = DMatrix::from_fn(old_cell.basis.len(), old_mesh.size(), |node, mass| {
            f64::from(mass == old_cell.first + node)
        });
        for point in &old_mesh.points {
            old_mesh.spread(point.low, |mass, share| {
                if old_cell.masses().contains(&mass) {
                    of_the_old[(mass - old_cell.first, point.first)] = share;
                }
            });
        }
        for (new_index, new_cell) in meshes.of_laws[new_law].cells.iter().enumerate() {
            let of_the_new = DMatrix::from_column_slice(new_cell.basis.len(), 1, &drawn[new_cell.masses()]);
            // The likeliest cell is always kept, so that every mass has a way out.
            if of_the_new.amax() * epochs.laws[old_law].tails(old_cell.low).above > neglected
                || of_the_new.amax() == largest(drawn)
            {
                entries.push(match old {
                    0 => (Node::Pair(state, [old_index, new_index]), of_the_old.kronecker(&of_the_new)),
                    _ => (Node::Pair(state, [new_index, old_index]), of_the_new.kronecker(&of_the_old)),
                });
            }
        }
    }
    entries
}
