//! The exact mode, and its bound.

use std::ops::ControlFlow;
use std::time::Duration;

use owl_lp::Account::{TaxDeferred, Taxable};
use owl_lp::{Age, Decisions, Error, Exact, Goal, Problem, Solver, Status};

use crate::households::household;
use crate::properties::outcome;
use crate::{USUAL, case, person};

/// The best bequest over a grid of conversions in the first two years, by replay alone. The last two
/// years' tax-deferred withdrawals are those of `plan`, and each year's sale is found by iteration.
fn best_on_grid(problem: &Problem, plan: &Decisions, spending: f64, step: f64) -> f64 {
    let mut best = 0.0_f64;
    for conversions in
        (0..40 * 40).map(|index| [f64::from(index / 40) * step, f64::from(index % 40) * step])
    {
        let mut decisions = Decisions::none(problem);
        for (n, year) in decisions.years.iter_mut().enumerate() {
            year.people[0].conversion = conversions.get(n).copied().unwrap_or(0.0);
            year.people[0].withdrawals.taxable = 120_000.0;
            if n >= 2 {
                year.people[0].withdrawals.tax_deferred =
                    plan.years[n].people[0].withdrawals.tax_deferred;
            }
        }
        let mut bequest = 0.0;
        for _ in 0..12 {
            let ledger = problem.replay(&decisions).unwrap();
            bequest = ledger.bequest;
            for (choice, year) in decisions.years.iter_mut().zip(&ledger.years) {
                let sale = choice.people[0].withdrawals.taxable - choice.deposit
                    + spending * year.price_level
                    - year.spending;
                (choice.people[0].withdrawals.taxable, choice.deposit) =
                    (sale.max(0.0), (-sale).max(0.0));
            }
        }
        best = best.max(bequest);
    }
    best
}

#[test]
fn exhaustive_search_finds_nothing_better_and_nearly_as_much() {
    for (heirs_tax_rate, pia) in [(0.13, 2500.0), (0.2, 3500.0), (0.26, 2000.0), (0.3, 3000.0)] {
        let one = person("1958-03-15", 71)
            .balance(TaxDeferred, 9e5)
            .balance(Taxable, 6e5)
            .social_security(pia, Age::years(66));
        let builder = Problem::builder(2026, one, USUAL)
            .goal(Goal::MaxBequest { spending: 60_000.0 })
            .heirs_tax_rate(heirs_tax_rate);
        let problem = builder.rules(owl_lp::Rules::owl()).build().unwrap();
        let plan = Solver::new().exact(Exact::new().gap(1e-7)).solve(&problem).unwrap();
        assert_eq!(plan.status, Status::Optimal);

        let grid = best_on_grid(&problem, &plan.decisions, 60_000.0, 5_000.0);
        assert!(grid <= plan.objective + 0.01, "{grid} beats {}", plan.objective);
        assert!(grid >= 0.999 * plan.objective, "{grid} is far below {}", plan.objective);
    }
}

#[test]
fn it_proves_owls_cases_within_the_gap() {
    for name in
        ["12_couple_1966", "13_single_2000_bequest", "14_early_retiree_ladder", "17_single_slack"]
    {
        let problem = case(name);
        let (quick, exact) = (
            Solver::new().solve(&problem).unwrap(),
            Solver::new().exact(Exact::new()).solve(&problem).unwrap(),
        );
        assert_eq!(exact.status, Status::Optimal);
        assert!(
            exact.bound <= exact.objective * 1.000_101 && exact.objective <= quick.bound + 0.01
        );
        assert!(exact.objective >= quick.objective - 0.01, "{name}");
    }
}

#[test]
fn the_default_mode_is_close_to_it_on_random_households() {
    let mut compared = 0;
    for problem in (0..72).map(|seed| household(seed, 0.0)).filter(|problem| problem.years() <= 12)
    {
        let Some(quick) = outcome(&problem) else { continue };
        let exact = Solver::new().exact(Exact::new()).solve(&problem).unwrap();
        assert!(exact.objective <= quick.bound + 0.01 && quick.objective <= exact.bound + 0.01);
        assert!(quick.objective >= 0.9975 * exact.objective - 0.01);
        compared += 1;
    }
    assert!(compared > 12);
}

#[test]
fn a_limit_is_reported_and_a_callback_can_cancel() {
    let problem = case("11_couple_affluent_bequest");
    let plan =
        Solver::new().exact(Exact::new().time_limit(Duration::ZERO)).solve(&problem).unwrap();
    assert!(plan.status == Status::LimitReached && plan.bound > plan.objective);
    let cancelled =
        Solver::new().exact(Exact::new()).solve_with_progress(&problem, |_| ControlFlow::Break(()));
    assert_eq!(cancelled, Err(Error::Cancelled));
    let error = Solver::new().exact(Exact::new().gap(f64::NAN)).solve(&problem).unwrap_err();
    assert!(error.to_string().starts_with("gap is NaN"));
}

#[test]
fn the_mps_file_holds_the_whole_matrix() {
    let model = case("05_social_security").model();
    let mut bytes = Vec::new();
    model.write_mps(&mut bytes).unwrap();
    let text = String::from_utf8(bytes).unwrap();
    let section = &text[text.find("COLUMNS\n").unwrap() + 8..text.find("RHS\n").unwrap()];
    let mut entries = 0;
    for line in section.lines().filter(|line| !line.contains("MARKER") && !line.contains(" cost "))
    {
        let [column, row, value] = line.split_whitespace().collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let column = model.columns().iter().position(|one| one.name == column).unwrap();
        let row = model.row_names().iter().position(|name| name == row).unwrap();
        assert_eq!(model.matrix().get(row, column), Some(&value.parse().unwrap()));
        entries += 1;
    }
    assert_eq!(entries, model.matrix().nnz());
    assert_eq!(
        text.matches("INTORG").count(),
        model.columns().iter().filter(|column| column.binary).count()
    );
}
