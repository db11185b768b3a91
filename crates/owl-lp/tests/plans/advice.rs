//! Plans that a person can follow.

use owl_lp::Account::{Roth, Taxable};
use owl_lp::{Goal, LedgerYear, PersonYear, Plan, Problem, Rules, Solver};
use rayon::prelude::*;

use crate::ordinary::{UNSEEN, ordinary};
use crate::properties::{check_plan, outcome};
use crate::{USUAL, assert_near, household_file, person, solve};

fn total(year: &LedgerYear, amount: fn(&PersonYear) -> f64) -> f64 {
    year.people.iter().map(amount).sum()
}

fn sells_and_deposits(plan: &Plan) -> bool {
    let both =
        |year| total(year, |one| one.withdrawals.taxable).min(total(year, |one| one.deposit));
    plan.ledger.years.iter().any(|year| both(year) > 0.01)
}

/// Each person's conversions while they live, in today's dollars.
fn conversions(plan: &Plan) -> Vec<Vec<f64>> {
    let own = |i: usize| {
        let lived = plan.ledger.years.iter().filter(|year| year.people[i].age.is_some());
        lived.map(|year| year.people[i].conversion / year.price_level).collect()
    };
    (0..plan.ledger.names.len()).map(own).collect()
}

/// How often a conversion differs from the year before's by over a dollar.
fn steps(plan: &Plan) -> usize {
    let own =
        |amounts: &Vec<f64>| amounts.windows(2).filter(|two| (two[0] - two[1]).abs() > 1.0).count();
    conversions(plan).iter().map(own).sum()
}

#[test]
fn no_conversion_is_made_for_nothing() {
    let problem = household_file("tie_conversions");
    let never = solve(problem.to_builder().without_conversions());
    for solver in [Solver::new(), Solver::new().exact(Default::default())] {
        let plan = solver.solve(&problem).unwrap();
        assert_near(plan.objective, never.objective, 0.01);
        assert!(conversions(&plan)[0].iter().all(|&amount| amount == 0.0));
    }
}

#[test]
fn no_year_has_both_a_sale_and_a_deposit() {
    let mut problems = vec![household_file("sell_and_redeposit")];
    problems.extend(UNSEEN.take(60).map(ordinary));
    let plans: Vec<Plan> = problems.par_iter().filter_map(outcome).collect();
    assert!(plans.len() > 55 && !plans.iter().any(sells_and_deposits));

    let is_small =
        |year: &LedgerYear, amount: f64| (0.01..250.0).contains(&(amount / year.price_level));
    let has_small = |year: &LedgerYear| {
        let moves = year
            .people
            .iter()
            .flat_map(|one| [one.conversion, one.withdrawals.taxable, one.withdrawals.roth]);
        moves.chain([total(year, |one| one.deposit)]).any(|amount| is_small(year, amount))
    };
    let count = plans.iter().filter(|plan| plan.ledger.years.iter().any(has_small)).count();
    println!("{count} of {} plans have a move under $250", plans.len());
    assert!(10 * count <= plans.len());
}

#[test]
fn except_to_fill_a_spouses_safety_net() {
    let first = person("1960-03-15", 70).balance(Taxable, 5e5).cost_basis(4e5);
    let builder =
        Problem::builder(2026, first, USUAL).spouse(person("1960-03-15", 70).safety_net(2e4));
    let plan = solve(builder);
    assert!(
        sells_and_deposits(&plan) && plan.ledger.years[0].people[1].closing_balances.taxable >= 2e4
    );
}

#[test]
fn an_account_that_opens_empty_has_a_known_basis() {
    let problem = household_file("zero_balance_basis");
    let stated = solve(problem.to_builder().person(problem.people()[0].clone().cost_basis(0.0)));
    let plan = Solver::new().solve(&problem).unwrap();
    assert_eq!((&plan.decisions, plan.objective), (&stated.decisions, stated.objective));
    assert_near(plan.objective, 171_496.0, 1e-3 * plan.objective);
    let unknown = solve(problem.to_builder().rules(Rules::current_law().one_year_gains(true)));
    assert!(
        unknown.ledger.years[1].people[0].cost_basis.is_none() && unknown.objective > 176_000.0
    );
}

#[test]
fn steady_conversions_are_level_and_cost_what_is_stated() {
    let problem = household_file("erratic_conversions");
    let [best, steady] =
        [Solver::new(), Solver::new().steady(0.001)].map(|solver| solver.solve(&problem).unwrap());
    println!("{:?}: {:.0?}", steady.steady_cost, conversions(&steady)[0]);
    assert!(best.steady_cost.is_none() && steps(&best) >= 5 && steps(&steady) == 1);
    assert_near(steady.steady_cost.unwrap(), best.objective - steady.objective, 1e-6);
    // Five years of $230,000 are level too, and reach 280,058.
    assert!(steady.objective >= 0.999 * best.objective && steady.bound == best.bound);
}

#[test]
fn ordinary_households_get_far_fewer_steps_within_the_tolerance() {
    let problems: Vec<Problem> = UNSEEN.take(24).map(ordinary).collect();
    let counts = problems.par_iter().filter_map(|problem| {
        let (best, steady) =
            (outcome(problem)?, Solver::new().steady(0.001).solve(problem).unwrap());
        check_plan(problem, &steady);
        assert!(steady.objective >= 0.999 * best.objective && !sells_and_deposits(&steady));
        assert!(steady.steady_cost.is_some(), "{}", problem.name());
        assert!(
            conversions(&steady).iter().flatten().all(|&amount| amount == 0.0 || amount >= 500.0),
            "{}",
            problem.name()
        );
        Some([steps(&best), steps(&steady)])
    });
    let [before, after] = counts.reduce(|| [0; 2], |a, b| [a[0] + b[0], a[1] + b[1]]);
    println!("{before} steps become {after}");
    assert!(2 * after < before);
}

#[test]
fn a_pinned_conversion_stays_and_a_bad_tolerance_is_named() {
    let one =
        person("1960-03-15", 75).balance(owl_lp::Account::TaxDeferred, 8e5).balance(Roth, 1e5);
    let builder = Problem::builder(2026, one.pinned_conversion(2028, 300.0), USUAL);
    let problem = builder.goal(Goal::MaxBequest { spending: 3e4 }).build().unwrap();
    let plan = Solver::new().steady(0.01).solve(&problem).unwrap();
    assert_near(plan.decisions.years[2].people[0].conversion, 300.0, 1e-6);
    for tolerance in [f64::NAN, -0.1, 0.5] {
        let message = Solver::new().steady(tolerance).solve(&problem).unwrap_err().to_string();
        assert!(
            message.starts_with("steady is ") && message.ends_with("from 0 to 0.1"),
            "{message}"
        );
    }
}
