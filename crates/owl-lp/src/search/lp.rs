//! The formulation's program in the simplex engine, under an aim, a domain and corrections.
//!
//! One engine carries its basis from each solve to the next.

use decum_simplex::{Basis, Program, Simplex, Status};

use super::domain::{Domain, allows};
use crate::Error;
use crate::model::{Aim, Corrections, Formulation, Objective};

#[derive(Debug)]
pub(super) struct Lp<'a> {
    model: &'a Formulation<'a>,
    pub(super) engine: Simplex,
    aim: Aim,
    /// The bounds of the columns in every domain.
    objective: Objective,
    barred: Vec<bool>,
    corrections: Corrections,
    applied: Domain,
    /// The bounds of the columns of disjunctions, under that domain.
    bounds: Vec<[f64; 2]>,
    /// Whether the engine has refused a number, after which no solve means anything.
    is_broken: bool,
}

impl<'a> Lp<'a> {
    pub(super) fn new(model: &'a Formulation<'a>, aim: Aim) -> Result<Self, Error> {
        let (matrix, objective) = (model.program.matrix(&model.stages), model.objective(aim));
        let engine = Simplex::new(&Program {
            starts: &matrix.starts,
            rows: &matrix.rows,
            values: &matrix.values,
            rhs: &model.program.rhs,
            costs: &objective.cost,
            lower: &objective.lower,
            upper: &objective.upper,
        });
        let mut engine =
            engine.map_err(|error| Error::Unverified(format!("in its program, {error}")))?;
        engine.start_from(&Basis::new(model.program.start.iter().copied(), []));
        Ok(Self {
            model,
            engine,
            bounds: objective
                .lower
                .iter()
                .zip(&objective.upper)
                .map(|(&lower, &upper)| [lower, upper])
                .collect(),
            aim,
            barred: vec![false; objective.cost.len()],
            objective,
            corrections: model.no_corrections(),
            applied: Domain::whole(model),
            is_broken: false,
        })
    }

    /// A cost that no solution reaches.
    pub(super) fn highest_cost(&self) -> f64 {
        match self.aim {
            // These reward an amount that cannot be negative.
            Aim::Goal | Aim::Spending | Aim::Bequest => 1.0,
            Aim::Tidy | Aim::Steady(_) | Aim::Solvency => f64::INFINITY,
        }
    }

    pub(super) fn corrections(&self) -> &Corrections {
        &self.corrections
    }

    fn set_bounds(&mut self, column: usize, bounds: [f64; 2]) {
        self.bounds[column] = bounds;
        self.is_broken |= self.engine.set_bounds(column, bounds[0], bounds[1]).is_err();
    }

    /// Holds `column` at zero in every domain and under any corrections, or lets it go again.
    pub(super) fn bar(&mut self, column: usize, is_barred: bool) {
        self.barred[column] = is_barred;
        self.limit(column, self.objective.lower[column], self.objective.upper[column]);
    }

    /// Changes the bounds that `column` has in every domain.
    pub(super) fn limit(&mut self, column: usize, lower: f64, upper: f64) {
        (self.objective.lower[column], self.objective.upper[column]) = (lower, upper);
        self.free(column);
    }

    /// Gives `column` the bounds that it has in the whole domain.
    fn free(&mut self, column: usize) {
        let bounds = if self.barred[column] {
            [0.0; 2]
        } else {
            [self.objective.lower[column], self.objective.upper[column]]
        };
        if bounds != self.bounds[column] {
            self.set_bounds(column, bounds);
        }
    }

    /// Turns to `aim`. A [`limit`](Self::limit) stays unless the two aims differ on its column.
    pub(super) fn aim(&mut self, aim: Aim) {
        let [old, new] =
            [std::mem::replace(&mut self.aim, aim), aim].map(|aim| self.model.objective(aim));
        for (column, cost) in new.cost.into_iter().enumerate() {
            self.is_broken |= self.engine.set_cost(column, cost).is_err();
            if [old.lower[column], old.upper[column]] != [new.lower[column], new.upper[column]] {
                self.limit(column, new.lower[column], new.upper[column]);
            }
        }
    }

    pub(super) fn correct(&mut self, corrections: &Corrections) {
        if *corrections == self.corrections {
            return;
        } else if corrections.parameters != self.corrections.parameters {
            for entry in &self.model.program.varying {
                let value = entry.value(&corrections.parameters);
                self.is_broken |= self.engine.set_entry(entry.row, entry.column, value).is_err();
            }
        }
        self.corrections.clone_from(corrections);
        let (model, is_linearised) = (self.model, corrections.room.is_some());
        for (n, stage) in model.stages.iter().enumerate() {
            for (column, added) in
                stage.correction_columns().into_iter().zip(self.corrections.added[n])
            {
                column.into_iter().for_each(|column| self.limit(column, added, added));
            }
        }
        for lots in model.lots() {
            for column in lots.relaxed() {
                self.limit(column, 0.0, if is_linearised { 0.0 } else { f64::INFINITY });
            }
            let (columns, most) = lots.trust(corrections);
            columns.into_iter().for_each(|column| self.limit(column, 0.0, most));
            let drift = if is_linearised { f64::INFINITY } else { 0.0 };
            self.limit(lots.drift, -drift, drift);
        }
    }

    /// Solves within `domain`, or gives up once the cost is known to reach `cutoff`.
    pub(super) fn solve(&mut self, domain: &Domain, cutoff: f64) -> Status {
        let model = self.model;
        for (n, stage) in model.stages.iter().enumerate() {
            let (barred, before) = (domain.barred[n], self.applied.barred[n]);
            if barred == before {
                continue;
            }
            for (column, corner) in stage.columns.clone().zip(&stage.corners) {
                let is_allowed = allows(&barred, &corner.signs);
                if is_allowed != allows(&before, &corner.signs) {
                    self.set_bounds(column, [0.0, if is_allowed { f64::INFINITY } else { 0.0 }]);
                }
            }
        }
        let is_possible = self.apply_disjunctions(domain);
        self.applied.clone_from(domain);
        match (self.is_broken, is_possible) {
            (true, _) => Status::Stalled,
            (_, false) => Status::Infeasible,
            _ => self.engine.solve_below(cutoff),
        }
    }

    /// Returns false if `domain` wants a column at both of its bounds.
    fn apply_disjunctions(&mut self, domain: &Domain) -> bool {
        let model = self.model;
        let zeroed = |index: usize, side: Option<u8>| {
            side.into_iter()
                .flat_map(move |side| model.disjunctions[index].sides[usize::from(side)].columns())
        };
        // Disjunctions share columns, so all are freed before any is fixed.
        for (index, &side) in domain.zeroed.iter().enumerate() {
            let before = self.applied.zeroed[index];
            for (column, _) in zeroed(index, before.filter(|_| before != side)) {
                self.free(column);
            }
        }
        let mut is_possible = true;
        for (column, weight) in
            domain.zeroed.iter().enumerate().flat_map(|(index, &side)| zeroed(index, side))
        {
            let at = if weight > 0.0 { 0.0 } else { model.program.upper[column] };
            let [lower, upper] = self.bounds[column];
            if at < lower || at > upper {
                is_possible = false;
            } else if lower < upper {
                self.set_bounds(column, [at, at]);
            }
        }
        is_possible
    }
}
