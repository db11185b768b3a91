//! The model for other solvers.

use sprs::CsMat;

use super::program::Sparse;
use super::{Aim, Bits, Detail, Expr, Formulation, Kind, Label, Objective, Scope};
use crate::Problem;

/// One variable of a [`Model`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// A role, a year, and a person or serial number, such as `convert_2027_0`.
    pub name: String,
    /// Its coefficient in the objective, which is minimised.
    pub cost: f64,
    /// Its least value, which may be minus infinity.
    pub lower: f64,
    /// Its greatest value, which may be infinite.
    pub upper: f64,
    /// Whether it must be 0 or 1.
    pub binary: bool,
}

/// A problem as a mixed-integer linear program: minimise c·x, where Ax = b and x is within bounds.
///
/// Money is in today's dollars divided by [`unit`](Self::unit). A binary picks a side of each
/// threshold at which costs are not convex. The program may overpay tax where cash is worth
/// nothing, which [`Solver`](crate::Solver) never does. Its rows and columns are for solvers and
/// may change between versions. What is not piecewise linear, such as the gain on a sale after a deposit,
/// is relaxed, so its optimum can be a little above that of the best plan.
#[derive(Clone, Debug)]
pub struct Model {
    pub(super) matrix: CsMat<f64>,
    pub(super) columns: Vec<Column>,
    pub(super) row_names: Vec<String>,
    pub(super) rhs: Vec<f64>,
    unit: f64,
    objective_scale: f64,
}

impl Problem {
    /// The whole problem as a mixed-integer linear program.
    pub fn model(&self) -> Model {
        Model::new(&Formulation::new(self, Detail::Exact, Scope::Goal))
    }
}

impl Model {
    /// The formulation's columns come first, in their own order.
    pub(crate) fn new(formulation: &Formulation) -> Self {
        let mut program = formulation.program.clone();
        let mut binaries = Vec::new();
        // Each side is a share from 0 to 1, and the binary lets only one of them be positive.
        let mut choose = |[below, above]: [Expr; 2], year: i32| {
            let serial = binaries.len();
            binaries.push(program.columns.len());
            let side = program.capped_column(Label("side", year, serial), 1.0, 1.0);
            program.define(Label("above", year, serial), side.clone() - above, 1.0);
            program.define(Label("below", year, serial), Expr::from(1.0) - side - below, 1.0);
        };
        for stage in &formulation.stages {
            for bit in
                (0..Bits::BITS).map(|bit| 1 << bit).filter(|bit| stage.surface.concave & bit != 0)
            {
                let sides = [0, 1].map(|side| {
                    let corners = stage
                        .columns
                        .clone()
                        .zip(&stage.corners)
                        .filter(|(_, corner)| corner.signs[side] & bit != 0);
                    corners.fold(Expr::default(), |sum, (column, corner)| {
                        sum + Expr::column(column, corner.weight)
                    })
                });
                if !sides.iter().any(Expr::is_zero) {
                    choose(sides, stage.surface.year.law.year());
                }
            }
        }
        for disjunction in
            formulation.disjunctions.iter().filter(|disjunction| disjunction.kind != Kind::Bend)
        {
            let year = formulation.stages[disjunction.year].surface.year;
            let most = 3.0 * year.most_wealth + formulation.unit * year.prices;
            choose(disjunction.sides.each_ref().map(|side| side * (1.0 / most)), year.law.year());
        }

        let Objective { cost, lower, upper } = formulation.objective(Aim::Goal);
        let columns = program.columns.iter().enumerate().map(|(index, label)| Column {
            name: label.to_string(),
            cost: cost.get(index).copied().unwrap_or(0.0),
            lower: lower.get(index).copied().unwrap_or(0.0),
            upper: upper.get(index).copied().unwrap_or(program.upper[index]),
            binary: binaries.binary_search(&index).is_ok(),
        });
        let Sparse { starts, rows, values } = program.matrix(&formulation.stages);
        Self {
            matrix: CsMat::new_csc(
                (program.rows.len(), program.columns.len()),
                starts,
                rows,
                values,
            ),
            columns: columns.collect(),
            row_names: program.rows.iter().map(Label::to_string).collect(),
            rhs: program.rhs,
            unit: formulation.unit,
            objective_scale: -formulation.objective_scale(),
        }
    }

    /// A, stored by columns.
    pub fn matrix(&self) -> &CsMat<f64> {
        &self.matrix
    }

    /// The variables, one for each column of A.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The name of each row of A.
    pub fn row_names(&self) -> &[String] {
        &self.row_names
    }

    /// b, one entry for each row of A.
    pub fn rhs(&self) -> &[f64] {
        &self.rhs
    }

    /// Today's dollars in one unit of a column that holds money.
    pub fn unit(&self) -> f64 {
        self.unit
    }

    /// Converts c·x to the terms of [`Plan::objective`](crate::Plan::objective). The result also
    /// holds the weighted partial bequest, if there is one, and a millionth of any money to spare.
    pub fn objective(&self, cost: f64) -> f64 {
        cost * self.objective_scale
    }
}
