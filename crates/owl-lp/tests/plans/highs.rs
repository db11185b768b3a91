//! The built-in search, against HiGHS.

use good_lp::{Expression, ProblemVariables, Solution, SolverModel, variable};
use owl_lp::{Engine, Error, Exact, Model, Solver, Status, Unaffordable};

use crate::households::simple_household;
use crate::{assert_near, case};

/// The optimum of the model with its binaries relaxed, in the terms of a plan's objective.
fn relaxation(model: &Model) -> Option<f64> {
    let mut variables = ProblemVariables::new();
    let x: Vec<_> = model
        .columns()
        .iter()
        .map(|column| variables.add(variable().min(column.lower).max(column.upper)))
        .collect();
    let cost: Expression = model.columns().iter().zip(&x).map(|(column, &x)| column.cost * x).sum();
    let mut problem = variables.minimise(&cost).using(good_lp::highs);
    for (row, &rhs) in model.matrix().to_csr().outer_iterator().zip(model.rhs()) {
        problem.add_constraint(
            row.iter().map(|(column, &value)| value * x[column]).sum::<Expression>().eq(rhs),
        );
    }
    match problem.solve() {
        Ok(solution) => Some(model.objective(solution.eval(&cost))),
        Err(good_lp::ResolutionError::Infeasible) => None,
        Err(error) => panic!("{error}"),
    }
}

#[test]
fn highs_finds_no_plan_where_bills_are_unaffordable() {
    let mut refused = 0;
    for problem in (0..144).map(|seed| simple_household(seed, 0.0)) {
        if let Err(Error::Unaffordable(Unaffordable::Bills { .. })) = Solver::new().solve(&problem)
        {
            assert_eq!(relaxation(&problem.model()), None);
            refused += 1;
        }
    }
    assert!(refused > 0);
}

#[test]
fn both_engines_prove_the_same_optimum_and_break_ties_alike() {
    for name in [
        "02_deferred_brackets",
        "03_rmd",
        "05_social_security",
        "08_bequest_conversions",
        "24_couple_low_income",
    ] {
        let problem = case(name);
        let [ours, theirs] = [Engine::BuiltIn, Engine::Highs].map(|engine| {
            Solver::new().exact(Exact::new().gap(1e-6).engine(engine)).solve(&problem).unwrap()
        });
        assert_eq!([ours.status, theirs.status], [Status::Optimal; 2], "{name}");
        assert_near(ours.objective, theirs.objective, 1e-6 * ours.objective);
        for (ours, theirs) in ours.decisions.years.iter().zip(&theirs.decisions.years) {
            for (ours, theirs) in ours.people.iter().zip(&theirs.people) {
                assert_near(ours.conversion, theirs.conversion, 1.0);
                assert_near(ours.withdrawals.tax_deferred, theirs.withdrawals.tax_deferred, 1.0);
                assert_near(ours.withdrawals.roth, theirs.withdrawals.roth, 1.0);
            }
        }
    }
}
